# The five magnification filters; the wrap modes, and a crop from the other origin.
image: {width: 200, height: 80, samples: 1}
camera: {projection: orthographic, height: 4, position: [4, 5, 1], target: [4, 0, 1]}
background: 0
lights: [{type: ambient}]
objects:
  - type: box
    size: 2
    translate: [0, 0, 0]
    material:
      color: {type: image, file: ../../../scenes/textures/images/card.png, size: 2, offset: 1, magnify: nearest}
  - type: box
    size: 2
    translate: [2, 0, 0]
    material:
      color: {type: image, file: ../../../scenes/textures/images/card.png, size: 2, offset: 1, magnify: bilinear}
  - type: box
    size: 2
    translate: [4, 0, 0]
    material:
      color: {type: image, file: ../../../scenes/textures/images/card.png, size: 2, offset: 1, magnify: smoothstep}
  - type: box
    size: 2
    translate: [6, 0, 0]
    material:
      color: {type: image, file: ../../../scenes/textures/images/card.png, size: 2, offset: 1, magnify: quintic}
  - type: box
    size: 2
    translate: [8, 0, 0]
    material:
      color: {type: image, file: ../../../scenes/textures/images/card.png, size: 2, offset: 1, magnify: bicubic}
  - type: box
    size: 2
    translate: [0, 0, 2]
    material:
      color: {type: image, file: ../../../scenes/textures/images/card.png, offset: -0.5, wrap: repeat}
  - type: box
    size: 2
    translate: [2, 0, 2]
    material:
      color: {type: image, file: ../../../scenes/textures/images/card.png, offset: -0.5, wrap: mirror}
  - type: box
    size: 2
    translate: [4, 0, 2]
    material:
      color: {type: image, file: ../../../scenes/textures/images/card.png, offset: -0.5, wrap: clamp}
  - type: box
    size: 2
    translate: [6, 0, 2]
    material:
      color: {type: image, file: ../../../scenes/textures/images/card.png, offset: -0.5, wrap: border}
  - type: box
    size: 2
    translate: [8, 0, 2]
    material:
      color: {type: image, file: ../../../scenes/textures/images/card.png, crop: [1, 0, 6, 4], origin: top_left}
