# A whole shader with materials, a uniform and the time, on a GLSL texture.
image: {width: 160, height: 120}
camera: {position: [4.4, 2.6, 7], target: [0, 1.7, 0], fov: 32}
background: [0.5, 0.65, 0.9]
lights:
  - {type: sun, direction: [-0.3, 0.6, 0.7]}
  - {type: ambient, color: 0.2}
objects:
  - {type: plane, material: {color: {type: glsl, file: ../../../scenes/zellige.glsl, size: 2}}}
  - type: glsl
    file: ../../../scenes/temple.glsl
    uniforms: {twist: 0.9}
    materials: [{color: 0.7}, {color: [0.1, 0.4, 0.3]}, {color: [0.9, 0.6, 0.2]}, {color: [0.4, 0.1, 0.05]}]
test: {time: 1}
