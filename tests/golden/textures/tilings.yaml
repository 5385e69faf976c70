# The four ways to hide repetition.
image: {width: 160, height: 40, samples: 1}
camera: {projection: orthographic, height: 2, position: [3, 5, 0], target: [3, 0, 0]}
background: 0
lights: [{type: ambient}]
objects:
  - type: box
    size: 2
    translate: [0, 0, 0]
    material:
      color: {type: image, file: ../../../scenes/textures/images/card.png, size: 0.7, tiling: offset}
  - type: box
    size: 2
    translate: [2, 0, 0]
    material:
      color: {type: image, file: ../../../scenes/textures/images/card.png, size: 0.7, tiling: voronoi}
  - type: box
    size: 2
    translate: [4, 0, 0]
    material:
      color: {type: image, file: ../../../scenes/textures/images/card.png, size: 0.7, tiling: virtual}
  - type: box
    size: 2
    translate: [6, 0, 0]
    material:
      color: {type: image, file: ../../../scenes/textures/images/card.png, size: 0.7, tiling: hex}
