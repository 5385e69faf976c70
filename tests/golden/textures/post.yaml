# A blur and then turned blocks.
image: {width: 96, height: 48}
camera: {projection: orthographic, height: 2, position: [1, 0, 5], target: [1, 0, 0]}
background: 0.2
lights:
  - {type: sun, direction: [-1, 1, 2], intensity: 0.7, shadows: false}
  - {type: ambient, intensity: 0.3}
post:
  - {type: blur, length: 12, angle: 30}
  - {type: pixelate, size: 5, angle: 20}
objects:
  - type: sphere
    radius: 0.95
    rotate: [25, 150, 0]
    translate: [0, 0, 0]
    material:
      color: {type: checker, size: 0.7}
  - type: sphere
    radius: 0.95
    rotate: [25, 150, 0]
    translate: [2, 0, 0]
    material:
      color: "#d9663d"
