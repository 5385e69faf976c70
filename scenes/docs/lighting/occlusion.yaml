# Sky light alone, shaded by occlusion.
image: {width: 900, height: 340}
camera: {position: [2, 3.6, 9], target: [0, 0.6, 0], fov: 17}
background: {type: sky, zenith: [0.75, 0.85, 1.05], horizon: [1.1, 1, 0.85], ground: 0.4}
lights: [{type: sky, occlusion: 2}]
materials:
  clay: {color: "#e8b48c"}
  slate: {color: "#a4bccb"}
objects:
  - {type: plane, material: {color: 0.85}}
  - {type: sphere, radius: 0.75, translate: [-2.1, 0.75, 0], material: clay}
  - {type: box, size: 1.3, round: 0.04, rotate: [0, -20, 0], translate: [-0.3, 0.65, -0.3], material: slate}
  - {type: box, size: [1.5, 0.4, 1], round: 0.04, rotate: [0, -20, 0], translate: [0.1, 0.2, 0.6], material: clay}
  - {type: torus, radius: 0.7, tube: 0.28, translate: [2.2, 0.28, 0], material: slate}
  - {type: sphere, radius: 0.5, translate: [2.2, 0.7, 0], material: clay}
