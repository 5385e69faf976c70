# A Fragmentarium file as it is: its sliders set the uniforms, and its init() runs first.
version: 1
image: {tonemap: aces, dither: true}
camera: {position: [2.3, 3.1, 5.1], target: [0, 0.9, 0], fov: 30}
background: {type: sky, zenith: [0.5, 0.45, 0.4], horizon: [0.012, 0.014, 0.024], ground: [0.012, 0.014, 0.024]}
fog: {density: 0.03}
lights:
  - {type: spot, position: [-3, 6, 4], target: [0, 0.8, 0], angle: 24, blend: 0.7, intensity: 85, color: [1, 0.88, 0.72], softness: 0.02}
  - {type: point, position: [4, 2.5, -3], intensity: 14, color: [0.5, 0.7, 1], shadows: false}
  - {type: sky, intensity: 0.5}
objects:
  - {type: plane, material: {color: [0.05, 0.06, 0.1]}}
  - type: glsl
    file: reliquary.glsl
    translate: [0, 1.005, 0]
    materials:
      - {color: [0.9, 0.55, 0.17], metallic: 0.6, roughness: 0.4}
      - {color: [0.85, 0.68, 0.4], metallic: 0.6, roughness: 0.4}
      - {color: [0.35, 0.005, 0.02], specular: 1, roughness: 0.08, emission: [0.05, 0, 0.003]}
