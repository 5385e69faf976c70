# Each flat pattern, and the transform.
image: {width: 160, height: 80, samples: 1}
camera: {projection: orthographic, height: 4, position: [3, 5, 1], target: [3, 0, 1]}
background: 0
lights: [{type: ambient}]
objects:
  - type: box
    size: 2
    translate: [0, 0, 0]
    material:
      color: {type: stripes, size: 0.5}
  - type: box
    size: 2
    translate: [2, 0, 0]
    material:
      color: {type: grid, size: 0.5}
  - type: box
    size: 2
    translate: [4, 0, 0]
    material:
      color: {type: dots, size: 0.5}
  - type: box
    size: 2
    translate: [6, 0, 0]
    material:
      color: {type: brick}
  - type: box
    size: 2
    translate: [0, 0, 2]
    material:
      color: {type: gradient}
  - type: box
    size: 2
    translate: [2, 0, 2]
    material:
      color: {type: gradient, form: radial}
  - type: box
    size: 2
    translate: [4, 0, 2]
    material:
      color: {type: checker, size: [0.5, 0.25], shear: 0.5}
  - type: box
    size: 2
    translate: [6, 0, 2]
    material:
      color: {type: checker, size: 0.5, rotate: 30, offset: [0.2, 0]}
