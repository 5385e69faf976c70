# Boxes of one size look alike at any depth.
image: {width: 160, height: 100}
camera: {projection: orthographic, height: 3.5, position: [5, 4, 5], target: [0, 0.4, 0]}
lights:
  - {type: sun, direction: [-2, 3, 2], intensity: 0.9}
  - {type: ambient, intensity: 0.2}
background: 0.3
objects:
  - {type: plane, material: {color: 0.5}}
  - {type: box, size: 0.8, translate: [-1.4, 0.4, 0], material: {color: "#d9663d"}}
  - {type: box, size: 0.8, translate: [0, 0.4, 0]}
  - {type: box, size: 0.8, translate: [1.4, 0.4, 0], material: {color: "#3f8fd9"}}
