# A shader's `map` as the shape, and another shader as the floor's texture.
version: 1
image: {tonemap: aces, exposure: -0.2, dither: true}
camera: {position: [2.4, 2.0, 9.7], target: [0, 1.8, 0], fov: 29}
background: {type: sky, zenith: [0.02, 0.09, 0.36], horizon: [0.8, 0.58, 0.42], ground: [0.3, 0.28, 0.25]}
fog: {density: 0.007, falloff: 0.6}
lights:
  - {type: sun, direction: [-0.7, 0.42, 0.6], color: [1, 0.8, 0.58], intensity: 1.35, softness: 0.025}
  - {type: sky, intensity: 0.65, occlusion: 0.8}
objects:
  - type: plane
    material: {color: {type: glsl, file: zellige.glsl, size: 0.7}, specular: 0.5, roughness: 0.08}
  - type: glsl
    file: temple.glsl
    uniforms: {twist: 0.9}
    materials:
      - {color: [0.72, 0.65, 0.55]}
      - {color: [0.07, 0.27, 0.24], specular: 0.5, roughness: 0.35}
      - {color: [1, 0.68, 0.25], metallic: 1, roughness: 0.3}
      - {color: [0.3, 0.06, 0.04], specular: 0.6, roughness: 0.2}
