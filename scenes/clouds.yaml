# Fair-weather clouds over hills and lakes.
version: 1
image: {tonemap: aces, exposure: 0.1, dither: true}
camera: {position: [0, 1.15, 0], target: [0.6, 1.6, -6], fov: 46}
march: {max_distance: 120}
background: {type: sky, zenith: [0.05, 0.17, 0.55], horizon: [0.62, 0.7, 0.82], ground: [0.62, 0.7, 0.82]}
fog: {color: [0.6, 0.69, 0.82], density: 0.022, falloff: 0.45}
lights:
  - {type: sun, direction: [-0.85, 0.36, -0.2], color: [1, 0.8, 0.56], intensity: 1.7}
  - {type: ambient, color: [0.15, 0.21, 0.34]}
textures:
  hills: {type: fbm, size: 4.5, octaves: 9, gain: 0.46, seed: 8}
  ground:
    type: ramp
    input: {type: fbm, size: 0.5, octaves: 6, gain: 0.65}
    stops: [[0.35, [0.03, 0.07, 0.02]], [0.52, [0.12, 0.19, 0.04]], [0.7, [0.3, 0.28, 0.1]]]
objects:
  - {type: terrain, map: hills, height: 2.2, translate: [0, -1.12, 0], material: {color: ground}}
  - {type: plane, name: lake, material: {color: [0.01, 0.03, 0.04], specular: 1, roughness: 0}}
volumes:
  - type: cloud
    coverage: 0.2
    seed: 6
    extinction: 16
    shape: {type: box, size: [240, 1.8, 240], translate: [0, 3.3, 0]}
