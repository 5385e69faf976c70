# All round, under a textured sky, with a rough and bumpy metal ball.
image: {width: 160, height: 80}
camera: {position: [0, 1, 1.6], target: [0, 1, 0], projection: panorama}
background: {type: checker, size: 0.125, colors: [[0.9, 0.7, 0.4], [0.2, 0.3, 0.6]]}
lights: [{type: sky}]
objects:
  - {type: plane, material: {color: {type: checker, colors: [0.8, 0.2]}}}
  - {type: sphere, translate: [0, 1, 0], material: {metallic: 1, roughness: 0.2, bump: {texture: {type: noise, size: 0.4}, amount: 0.05}}}
