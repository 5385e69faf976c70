# From the left: diffuse, a coat, a mirror, rough metal, bumpy metal, glass that absorbs, and frosted glass.
image: {width: 1100, height: 260}
camera: {position: [0, 5, 20], target: [0, 0.6, 0], fov: 7.6}
lights:
  - {type: sun, direction: [-0.6, 0.7, 0.5], color: [1, 0.92, 0.8], intensity: 0.9, softness: 0.1}
  - {type: sky, intensity: 0.7, occlusion: 1}
objects:
  - {type: plane, material: {color: {type: checker, size: 0.5, colors: [0.65, 0.3]}}}
  - {type: sphere, radius: 0.7, translate: [-4.65, 0.7, 0], material: {color: "#c8452c"}}
  - {type: sphere, radius: 0.7, translate: [-3.1, 0.7, 0], material: {color: "#c8452c", specular: 1, roughness: 0.15}}
  - {type: sphere, radius: 0.7, translate: [-1.55, 0.7, 0], material: {color: 0.95, metallic: 1, roughness: 0}}
  - {type: sphere, radius: 0.7, translate: [0, 0.7, 0], material: {color: [1, 0.7, 0.3], metallic: 1, roughness: 0.45}}
  - type: sphere
    radius: 0.7
    translate: [1.55, 0.7, 0]
    material: {color: [0.95, 0.55, 0.4], metallic: 1, roughness: 0.1, bump: {texture: {type: noise, size: 0.15}, amount: 0.025}}
  - {type: sphere, radius: 0.7, translate: [3.1, 0.7, 0], material: {color: 1, transmission: 1, roughness: 0, absorption: [0.6, 0.1, 0.3]}}
  - {type: sphere, radius: 0.7, translate: [4.65, 0.7, 0], material: {color: 1, transmission: 1, roughness: 0.45}}
