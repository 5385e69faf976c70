# Sunlight through a window, into a dusty room with a polished floor.
image: {width: 720, height: 360, tonemap: aces, dither: true}
camera: {position: [2, 1.6, 6], target: [-1.2, 1.5, 0], fov: 40}
fog: {color: 0, density: 0.04, scattering: 1, anisotropy: 0.3}
lights:
  - {type: sun, direction: [-1, 0.62, -0.3], color: "#ffe2b8", intensity: 14, softness: 0.005}
  - {type: ambient, color: [0.05, 0.05, 0.06], occlusion: 1.5}
objects:
  - {type: plane, material: {color: "#6b5440", specular: 0.5, roughness: 0.05}}
  - {type: sphere, radius: 0.45, translate: [-1.4, 1.1, -0.4]}
  - {type: cylinder, radius: 0.15, height: 1.4, translate: [-1.4, 0, -0.4]}
  - type: subtract
    children:
      - {type: box, size: [8.3, 9.3, 14.3]}
      - {type: box, size: [8, 9, 14]}
      - {type: box, size: [1, 0.7, 0.6], translate: [-4, 2.2, -0.7]}
      - {type: box, size: [1, 0.7, 0.6], translate: [-4, 2.2, -1.45]}
      - {type: box, size: [1, 0.7, 0.6], translate: [-4, 3.05, -0.7]}
      - {type: box, size: [1, 0.7, 0.6], translate: [-4, 3.05, -1.45]}
