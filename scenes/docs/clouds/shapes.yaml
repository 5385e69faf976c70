# Any shape can be a cloud, with nothing else said.
image: {width: 800, height: 360}
camera: {position: [0, 2.6, 9], target: [0, 1.1, 0], fov: 24}
objects:
  - {type: plane, material: {color: [0.25, 0.33, 0.45]}}
volumes:
  - {type: cloud, shape: {type: sphere, radius: 1.25, translate: [-2.7, 1.3, 0]}}
  - {type: cloud, size: 0.4, shape: {type: torus, radius: 0.9, tube: 0.5, rotate: [60, 0, 20], translate: [0, 1.4, 0]}}
  - {type: cloud, density: 1, extinction: 2, color: "#ffb48a", shape: {type: box, size: 1.4, rotate: [0, 35, 0], translate: [2.7, 0.9, 0]}}
