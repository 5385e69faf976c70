# One texture on a ball and a block. Try: --set 'textures.sample={type: wood}'
image: {width: 800, height: 600}
camera: {position: [2.2, 2.3, 5], target: [0.05, 0.7, 0], fov: 30}
background: 0.5
lights:
  - {type: sun, direction: [-0.4, 0.8, 0.7], intensity: 0.75, softness: 0.15}
  - {type: ambient, intensity: 0.35}
textures:
  sample: {type: marble}
materials:
  sample: {color: sample}
objects:
  - {type: plane, material: {color: "#8f99a6"}}
  - {type: sphere, radius: 0.85, translate: [-0.75, 0.85, 0], material: sample}
  - {type: box, size: 1.2, round: 0.1, translate: [0.95, 0.6, 0.1], material: sample}
