# A still life by a window, with the `path` integrator.
version: 1
image: {width: 960, height: 540, tonemap: aces, exposure: 0, max_samples: 128, dither: true}
camera: {position: [0.9, 2.5, 9.5], target: [0, 0.95, 0], fov: 24, aperture: 0.04, focus: 9.2}
integrator: {type: path, bounces: 6}
background: {type: sky, zenith: [0.5, 0.62, 0.85], horizon: [0.8, 0.8, 0.8], ground: 0.3}
lights:
  - {type: sun, direction: [-1, 0.72, 0.62], color: [1, 0.86, 0.66], intensity: 2.1, softness: 0.045}
  - {type: sky, intensity: 0.3}
materials:
  oak:
    color: {type: wood, size: [9, 0.9, 0.9], octaves: 2, rotate: [0, 0, 4], colors: [[0.24, 0.1, 0.035], [0.09, 0.035, 0.015]]}
    specular: 0.7
    roughness: 0.3
  plaster: {color: [0.075, 0.14, 0.16]}
  porcelain: {color: [0.74, 0.72, 0.66], specular: 1, roughness: 0.08}
  cobalt: {color: [0.02, 0.06, 0.3], specular: 1, roughness: 0.08}
  peel:
    color: [0.8, 0.19, 0.008]
    specular: 0.8
    roughness: 0.35
    bump: {texture: {type: noise, size: 0.025}, amount: 0.004}
  brass: {color: [0.95, 0.7, 0.33], metallic: 1, roughness: 0.2}
  green_glass: {color: 1, transmission: 1, roughness: 0, absorption: [0.75, 0.12, 0.55]}
shapes:
  orange:
    type: subtract
    smooth: 0.12
    material: peel
    children:
      - {type: sphere, radius: 0.36}
      - {type: sphere, radius: 0.03, translate: [0, 0.4, 0]}
objects:
  - {name: table, type: plane, material: oak}
  - {name: wall, type: plane, rotate: [90, 0, 0], translate: [0, 0, -2.2], material: plaster}
  # The window's bars, out of sight, shape the sunlight.
  - type: union
    rotate: [0, -58, 0]
    translate: [-5.5, 4.7, 2.6]
    children:
      - {type: box, size: [0.2, 7, 0.1], translate: [-1.75, 0, 0]}
      - {type: box, size: [7, 0.2, 0.1], translate: [0, 1.35, 0]}
  - name: jug
    type: subtract
    smooth: 0.04
    translate: [-1.35, 0, -0.6]
    rotate: [0, 160, 0]
    material: porcelain
    children:
      - type: union
        smooth: 0.08
        children:
          - type: union
            smooth: 0.5
            children:
              - {type: sphere, radius: 0.8, translate: [0, 0.74, 0]}
              - {type: box, size: [0.66, 1.9, 0.66], round: 0.33, translate: [0, 1.65, 0]}
          - {type: torus, radius: 0.34, tube: 0.06, translate: [0, 2.22, 0], material: cobalt}
          - {type: torus, radius: 0.44, tube: 0.065, rotate: [90, 0, 0], translate: [0.6, 1.55, 0]}
      - {type: box, size: [0.56, 2, 0.56], round: 0.28, translate: [0, 2.2, 0]}
      - {type: box, size: [2, 1, 2], translate: [0, 2.8, 0]}
  - name: bowl
    type: subtract
    smooth: 0.03
    translate: [0.55, 1.15, 0.2]
    material: cobalt
    children:
      - {type: sphere, radius: 1.17}
      - {type: sphere, radius: 1.11, material: porcelain}
      - {type: box, size: [3, 2, 3], translate: [0, 0.48, 0], material: brass}
  - {type: use, shape: orange, rotate: [30, 0, 20], translate: [0.17, 0.52, 0.3]}
  - {type: use, shape: orange, rotate: [50, 0, -30], translate: [0.86, 0.54, 0.48]}
  - {type: use, shape: orange, translate: [0.66, 0.53, -0.2]}
  - {type: use, shape: orange, rotate: [20, 0, 10], translate: [0.55, 1.11, 0.19]}
  - {type: use, shape: orange, rotate: [55, 0, 25], translate: [-0.75, 0.36, 1.35]}
  - {name: float, type: sphere, radius: 0.58, translate: [2.3, 0.58, 0.3], material: green_glass}
  - {name: bead, type: sphere, radius: 0.24, translate: [1.5, 0.24, 1.5], material: brass}
