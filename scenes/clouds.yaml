# A towering cumulus over hills and lakes, an hour before sunset.
version: 1
image: {tonemap: aces, exposure: -0.7, dither: true}
camera: {position: [0, 1.15, 0], target: [0.6, 1.85, -6], fov: 42}
march: {max_distance: 120}
background: {type: atmosphere, haze: 0.2}
fog: {color: [0.72, 0.76, 0.86], density: 0.02, falloff: 0.42}
lights:
  - {type: sun, direction: [-0.9, 0.12, 0.12], color: [1, 0.9, 0.76], intensity: 3, softness: 0.02}
  - {type: sky, intensity: 0.9}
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
    flat_base: true
    size: 1.25
    edge: 1.3
    extinction: 17
    seed: 2
    shape:
      type: union
      smooth: 0.6
      translate: [4.9, 3.1, -16.5]
      children:
        - {type: ellipsoid, radii: [6.2, 2.3, 3.2]}
        - {type: sphere, radius: 2.7, translate: [-0.4, 2, 0]}
        - {type: sphere, radius: 2.1, translate: [0.3, 4, -0.3]}
        - {type: sphere, radius: 2, translate: [2.7, 1.4, 0.6]}
        - {type: sphere, radius: 1.7, translate: [-3, 1, 0.6]}
  - type: cloud
    flat_base: true
    coverage: 0.06
    size: 2
    seed: 2
    extinction: 17
    shape: {type: box, size: [240, 2, 110], translate: [0, 2.95, -68]}
