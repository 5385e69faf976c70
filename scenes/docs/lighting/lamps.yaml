# From the left: a hard spot, a soft point light, and a spot with a wide blend.
image: {width: 900, height: 340}
camera: {position: [0, 5, 12], target: [0, 0.5, 0], fov: 20}
background: 0
lights:
  - {type: spot, position: [-4.6, 4, 1.5], target: [-3.5, 0, 0], angle: 22, blend: 0, softness: 0, intensity: 14, color: [1, 0.75, 0.45]}
  - {type: point, position: [-1, 2.1, 1], softness: 0.25, intensity: 2.2}
  - {type: spot, position: [2.6, 4, 1.5], target: [3.5, 0, 0], angle: 30, blend: 0.8, softness: 0.1, intensity: 18, color: [0.45, 0.7, 1]}
  - {type: ambient, color: 0.015}
objects:
  - {type: plane}
  - {type: sphere, radius: 0.6, translate: [-3.5, 0.6, 0]}
  - {type: sphere, radius: 0.6, translate: [0, 0.6, 0]}
  - {type: sphere, radius: 0.6, translate: [3.5, 0.6, 0]}
