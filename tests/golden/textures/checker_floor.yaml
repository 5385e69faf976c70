# One ray to a pixel: the checker fades to its mean toward the horizon, and stays sharp beside the sphere.
image: {width: 160, height: 100, samples: 1}
camera: {position: [3, 1.2, 4], target: [0, 0.6, 0]}
lights:
  - {type: sun, direction: [-2, 3, 2], intensity: 0.9}
  - {type: ambient, intensity: 0.2}
background: 0.3
objects:
  - {type: plane, material: {color: {type: checker, size: 0.5}}}
  - {type: sphere, radius: 0.6, translate: [0, 0.6, 0], material: {color: "#d9663d"}}
