# The three forms of lighting side by side, and a plain density in a box.
image: {width: 200, height: 80}
camera: {position: [0, 3, 12], target: [0, 0.9, 0], fov: 18}
background: [0.3, 0.45, 0.8]
lights:
  - {type: sun, direction: [-0.8, 0.6, 0.2], intensity: 0.8}
  - {type: ambient, color: [0.15, 0.2, 0.3]}
objects:
  - {type: plane, material: {color: 0.4}}
volumes:
  - {type: cloud, lighting: derivative, shape: {type: sphere, radius: 1.2, translate: [-3.3, 1.2, 0]}}
  - {type: cloud, lighting: gradient, shape: {type: sphere, radius: 1.2, translate: [-1.1, 1.2, 0]}}
  - {type: cloud, lighting: marched, shape: {type: sphere, radius: 1.2, translate: [1.1, 1.2, 0]}}
  - {type: cloud, density: 1, extinction: 2, edge: 0.2, color: "#ffb48a", shape: {type: box, size: 1.5, translate: [3.3, 1, 0]}}
