# The fractals with their orbit traps, the gyroid, and solids from profiles.
include: ../../../scenes/docs/shapes/specimen.yaml
image: {width: 200, height: 100}
camera: {position: [0, 14, 20], target: [0, -0.2, 0], projection: orthographic, height: 6.4}
background: 0.85
lights:
  - {type: sun, direction: [-0.5, 0.9, 0.45], softness: 0.1, intensity: 0.7}
  - {type: ambient, intensity: 0.3}
objects:
  - {type: plane, translate: [0, -1, 0]}
  - {type: use, shape: mandelbox, material: clay, scale: 1, rotate: [0, -25, 0], translate: [-4.65, 0, -2.5]}
  - {type: use, shape: menger, material: clay, scale: 1, rotate: [0, -25, 0], translate: [-1.55, 0, -2.5]}
  - {type: use, shape: sierpinski, material: clay, scale: 1, rotate: [0, -25, 0], translate: [1.55, 0, -2.5]}
  - {type: use, shape: julia, material: clay, scale: 1, rotate: [0, -25, 0], translate: [4.65, 0, -2.5]}
  - {type: use, shape: gyroid, material: clay, scale: 1, rotate: [0, -25, 0], translate: [-4.65, 0, 2.5]}
  - {type: use, shape: extrude, material: clay, scale: 1, rotate: [0, -25, 0], translate: [-1.55, 0, 2.5]}
  - {type: use, shape: revolve, material: clay, scale: 1, rotate: [0, -25, 0], translate: [1.55, 0, 2.5]}
  - {type: use, shape: morph, material: clay, scale: 1, rotate: [0, -25, 0], translate: [4.65, 0, 2.5]}
