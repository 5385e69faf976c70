# Global illumination, with a small picture and many samples so that no one sample shows.
image: {width: 48, height: 24, samples: 128}
camera: {position: [0, 3, 8], target: [0, 0.6, 0], fov: 18}
integrator: {type: path, bounces: 4}
background: {type: sky, zenith: [0.2, 0.4, 0.7], horizon: 0.8, ground: 0.3}
lights: [{type: sun, softness: 0.2}, {type: sky, intensity: 0.6}]
objects:
  - {type: plane, material: {color: 0.7}}
  - {type: box, size: 1.3, rotate: [0, 30, 0], translate: [-1.2, 0.65, 0], material: {color: [0.8, 0.1, 0.05]}}
  - {type: sphere, radius: 0.7, translate: [0.8, 0.7, 0], material: {color: [1, 0.8, 0.4], metallic: 1, roughness: 0.4}}
