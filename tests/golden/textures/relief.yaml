# A bump map and a normal map.
image: {width: 96, height: 48}
camera: {projection: orthographic, height: 2, position: [1, 0, 5], target: [1, 0, 0]}
background: 0.2
lights:
  - {type: sun, direction: [-1, 1, 2], intensity: 0.7, shadows: false}
  - {type: ambient, intensity: 0.3}
objects:
  - type: sphere
    radius: 0.95
    rotate: [25, 150, 0]
    translate: [0, 0, 0]
    material:
      bump: {texture: {type: voronoi, size: 0.4}, amount: 0.15}
  - type: sphere
    radius: 0.95
    rotate: [25, 150, 0]
    translate: [2, 0, 0]
    material:
      normal_map: {type: image, file: ../../../scenes/textures/images/pebbles_normal.jpg, size: 5, projection: triplanar}
