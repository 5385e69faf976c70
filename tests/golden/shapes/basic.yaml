# A plane, a sphere, sharp and round boxes and a torus, scaled, turned and moved.
image: {width: 160, height: 100}
camera: {position: [0, 2.5, 6], target: [0, 0.5, 0], fov: 30}
lights:
  - {type: sun, direction: [-2, 3, 2], intensity: 0.9}
  - {type: ambient, intensity: 0.2}
background: 0.3
objects:
  - {type: plane, material: {color: 0.5}}
  - {type: sphere, radius: 0.5, scale: [0.8, 1.4, 0.8], translate: [-1.8, 0.7, 0], material: {color: "#d9663d"}}
  - {type: box, size: 0.8, rotate: [0, 30, 0], translate: [-0.65, 0.4, 0]}
  - {type: box, size: [0.7, 1.2, 0.7], round: 0.2, translate: [0.55, 0.6, 0], material: {color: "#5fae6b"}}
  - {type: torus, radius: 0.45, tube: 0.15, rotate: [60, 0, 20], translate: [1.75, 0.65, 0], material: {color: "#3f8fd9"}}
