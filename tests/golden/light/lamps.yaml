# A point and a spot in fog, over a marched shadow and the two closed forms.
image: {width: 160, height: 80}
camera: {position: [0, 5, 8], target: [0, 0.3, 0], fov: 20}
background: 0
fog: {color: [0.1, 0.15, 0.3], density: 0.1, falloff: 1}
lights:
  - {type: point, position: [-1, 4, -2], intensity: 8, softness: 0.15}
  - {type: spot, position: [3, 3, 1], angle: 20, intensity: 12, color: [1, 0.5, 0.2]}
objects:
  - {type: plane}
  - {type: sphere, radius: 0.5, translate: [-1.8, 0.7, 0]}
  - {type: sphere, radius: 0.5, translate: [0, 0.7, 0], shadow: analytic}
  - {type: sphere, radius: 0.5, translate: [1.8, 0.7, 0], shadow: analytic_fast}
