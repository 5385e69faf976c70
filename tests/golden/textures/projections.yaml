# Each projection, with the seam of the round ones in view; then slope.
image: {width: 192, height: 96}
camera: {projection: orthographic, height: 4, position: [3, -1, 5], target: [3, -1, 0]}
background: 0.2
lights:
  - {type: sun, direction: [-1, 1, 2], intensity: 0.7, shadows: false}
  - {type: ambient, intensity: 0.3}
objects:
  - type: sphere
    radius: 0.95
    rotate: [25, 150, 0]
    translate: [0, 0, 0]
    material:
      color: {type: image, file: ../../../scenes/textures/images/card.png, size: 0.5, projection: planar}
  - type: sphere
    radius: 0.95
    rotate: [25, 150, 0]
    translate: [2, 0, 0]
    material:
      color: {type: image, file: ../../../scenes/textures/images/card.png, size: 0.5, projection: cylindrical}
  - type: sphere
    radius: 0.95
    rotate: [25, 150, 0]
    translate: [4, 0, 0]
    material:
      color: {type: image, file: ../../../scenes/textures/images/card.png, size: 0.5, projection: spherical}
  - type: sphere
    radius: 0.95
    rotate: [25, 150, 0]
    translate: [6, 0, 0]
    material:
      color: {type: image, file: ../../../scenes/textures/images/card.png, size: 0.5, projection: cube}
  - type: sphere
    radius: 0.95
    rotate: [25, 150, 0]
    translate: [0, -2, 0]
    material:
      color: {type: image, file: ../../../scenes/textures/images/card.png, size: 0.5, projection: triplanar}
  - type: sphere
    radius: 0.95
    rotate: [25, 150, 0]
    translate: [2, -2, 0]
    material:
      color: {type: image, file: ../../../scenes/textures/images/card.png, size: 0.5, projection: biplanar}
  - type: sphere
    radius: 0.95
    rotate: [25, 150, 0]
    translate: [4, -2, 0]
    material:
      color: {type: checker, size: 0.5, projection: solid}
  - type: sphere
    radius: 0.95
    rotate: [25, 150, 0]
    translate: [6, -2, 0]
    material:
      color: {type: slope}
