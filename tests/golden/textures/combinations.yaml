# Textures made of others, and the two footprint effects.
image: {width: 160, height: 80, samples: 1}
camera: {projection: orthographic, height: 4, position: [3, 5, 1], target: [3, 0, 1]}
background: 0
lights: [{type: ambient}]
objects:
  - type: box
    size: 2
    translate: [0, 0, 0]
    material:
      color: {type: mix, a: "#c04020", b: {type: checker, size: 0.5}, amount: {type: noise}}
  - type: box
    size: 2
    translate: [2, 0, 0]
    material:
      color: {type: multiply, a: {type: dots}, b: {type: stripes, size: 0.2}}
  - type: box
    size: 2
    translate: [4, 0, 0]
    material:
      color: {type: add, a: {type: grid}, b: {type: gradient}}
  - type: box
    size: 2
    translate: [6, 0, 0]
    material:
      color: {type: ramp, input: {type: fbm}, stops: [[0.5, "#204080"], [0.5, "#e0d090"], [0.8, 1]]}
  - type: box
    size: 2
    translate: [0, 0, 2]
    material:
      color: {type: warp, texture: {type: checker, size: 0.5}, by: {type: noise}, amount: 0.5}
  - type: box
    size: 2
    translate: [2, 0, 2]
    material:
      color: {type: image, file: ../../../scenes/textures/images/leaf.png, under: {type: checker}}
  - type: box
    size: 2
    translate: [4, 0, 2]
    material:
      color: {type: image, file: ../../../scenes/textures/images/card.png, size: 2, pixelate: {size: 0.4, angle: 30}}
  - type: box
    size: 2
    translate: [6, 0, 2]
    material:
      color: {type: image, file: ../../../scenes/textures/images/card.png, size: 2, blur: {length: 0.6}}
