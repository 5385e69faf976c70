# Depth of field, and fog that lies low.
image: {width: 900, height: 340}
camera: {position: [3.4, 1.5, 7], target: [0, 0.55, 0], fov: 19, aperture: 0.14}
fog: {density: 0.025, falloff: 0.8}
lights:
  - {type: sun, direction: [-0.6, 0.5, 0.5], color: [1, 0.88, 0.7]}
  - {type: ambient, color: [0.2, 0.26, 0.36]}
materials:
  glaze: {color: "#1f6fa8", specular: 1, roughness: 0.15}
objects:
  - {type: plane, material: {color: {type: checker, size: 0.5, colors: [0.7, 0.25]}}}
  - type: union
    material: glaze
    children:
      - {type: sphere, radius: 0.55, translate: [-0.1, 0.55, 3.2]}
      - {type: sphere, radius: 0.55, translate: [0, 0.55, 0], material: {color: "#d9663d", specular: 1, roughness: 0.15}}
      - {type: sphere, radius: 0.55, translate: [0, 0.55, -3.5]}
      - {type: sphere, radius: 0.55, translate: [0, 0.55, -7]}
      - {type: sphere, radius: 0.55, translate: [0, 0.55, -12]}
