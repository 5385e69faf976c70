# A coat, a mirror and glass, under a sun and an occluded sky.
image: {width: 160, height: 80}
camera: {position: [0, 3, 8], target: [0, 0.6, 0], fov: 18}
background: {type: sky, zenith: [0.2, 0.4, 0.7], horizon: 0.8, ground: 0.3}
lights: [{type: sun}, {type: sky, intensity: 0.6, occlusion: 1}]
objects:
  - {type: plane, material: {color: {type: checker, colors: [0.7, 0.3]}}}
  - {type: sphere, radius: 0.7, translate: [-1.6, 0.7, 0], material: {color: [0.7, 0.1, 0.05], specular: 1, roughness: 0.2}}
  - {type: sphere, radius: 0.7, translate: [0, 0.7, 0], material: {color: [1, 0.8, 0.4], metallic: 1, roughness: 0}}
  - {type: sphere, radius: 0.7, translate: [1.6, 0.7, 0], material: {color: 1, transmission: 1, roughness: 0, absorption: [0.6, 0.1, 0.3]}}
