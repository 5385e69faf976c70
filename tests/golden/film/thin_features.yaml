# Rods from one pixel wide to a tenth of one, which `samples: auto` must keep unbroken.
image: {width: 160, height: 100}
camera: {projection: orthographic, height: 100, position: [0, 0, 200], target: [0, 0, 0]}
lights: [{type: ambient}]
background: 0
objects:
  - {type: box, size: [1, 80, 1], rotate: [0, 0, 10], translate: [-48, 0, 0]}
  - {type: box, size: [0.5, 80, 0.5], rotate: [0, 0, 10], translate: [-16, 0, 0]}
  - {type: box, size: [0.25, 80, 0.25], rotate: [0, 0, 10], translate: [16, 0, 0]}
  - {type: box, size: [0.1, 80, 0.1], rotate: [0, 0, 10], translate: [48, 0, 0]}
