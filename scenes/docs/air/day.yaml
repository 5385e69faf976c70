# A day passes: tools/make-pictures renders this at times 0, 1 and 2.
image: {width: 320, height: 240, dither: true}
camera: {position: [0, 1.3, 8], target: [0, 2.3, 0], fov: 42}
background: {type: atmosphere}
lights:
  - {type: sun, direction: {keys: [[0, [0.7, 1, 0.3]], [1, [0.3, 0.045, -1]], [2, [0.3, -0.08, -1]]]}}
  - {type: sky}
objects:
  - {type: plane, material: {color: [0.01, 0.03, 0.05], specular: 1, roughness: 0, bump: {texture: {type: noise, size: 0.4}, amount: 0.01}}}
  - {type: sphere, translate: [-1.3, 1, 0]}
