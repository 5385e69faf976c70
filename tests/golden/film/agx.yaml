image: {width: 160, height: 50, exposure: 2.5, tonemap: agx}
camera: {projection: orthographic, height: 2.4, position: [0, 0, 5], target: [0, 0, 0]}
lights: [{type: sun, direction: [-1, 1, 1], shadows: false}]
background: 0.01
objects:
  - {type: sphere, translate: [-2.4, 0, 0], material: {color: [1, 0.1, 0.02]}}
  - {type: sphere}
  - {type: sphere, translate: [2.4, 0, 0], material: {color: [0.02, 0.1, 1]}}
