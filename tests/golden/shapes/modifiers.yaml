# The changes to one child, and a chamfered cut.
include: ../../../scenes/docs/shapes/specimen.yaml
image: {width: 200, height: 100}
camera: {position: [0, 14, 20], target: [0, -0.2, 0], projection: orthographic, height: 6.4}
background: 0.85
lights:
  - {type: sun, direction: [-0.5, 0.9, 0.45], softness: 0.1, intensity: 0.7}
  - {type: ambient, intensity: 0.3}
objects:
  - {type: plane, translate: [0, -1, 0]}
  - {type: use, shape: offset, material: clay, scale: 0.84, rotate: [0, -25, 0], translate: [-4.96, -0.16, -2.5]}
  - {type: use, shape: shell, material: clay, scale: 0.84, rotate: [0, -25, 0], translate: [-2.48, -0.16, -2.5]}
  - {type: use, shape: elongate, material: clay, scale: 0.84, rotate: [0, -25, 0], translate: [0, -0.16, -2.5]}
  - {type: use, shape: twist, material: clay, scale: 0.84, rotate: [0, -25, 0], translate: [2.48, -0.16, -2.5]}
  - {type: use, shape: bend, material: clay, scale: 0.84, rotate: [0, -25, 0], translate: [4.96, -0.16, -2.5]}
  - {type: use, shape: mirror, material: clay, scale: 0.84, rotate: [0, -25, 0], translate: [-4.96, -0.16, 2.5]}
  - {type: use, shape: repeat, material: clay, scale: 0.84, rotate: [0, -25, 0], translate: [-2.48, -0.16, 2.5]}
  - {type: use, shape: ring, material: clay, scale: 0.84, rotate: [0, -25, 0], translate: [0, -0.16, 2.5]}
  - {type: use, shape: displace, material: clay, scale: 0.84, rotate: [0, -25, 0], translate: [2.48, -0.16, 2.5]}
  - {type: use, shape: subtract, material: clay, scale: 0.84, rotate: [0, -25, 0], translate: [4.96, -0.16, 2.5]}
