# A hard sun from the left, a soft one from the right, and a lamp that only glows.
image: {width: 160, height: 100}
camera: {position: [0, 4, 5], target: [0, 0.4, -0.4]}
lights:
  - {type: sun, direction: [-1, 1, 0.6], color: [0.7, 0.5, 0.3], softness: 0}
  - {type: sun, direction: [1, 1, 0.6], color: [0.3, 0.5, 0.7], softness: 0.2}
  - {type: ambient, intensity: 0.05}
objects:
  - {type: plane}
  - {type: box, size: [0.5, 1.6, 0.5], translate: [0, 0.8, 0]}
  - {type: sphere, radius: 0.25, translate: [1.3, 0.25, 1.2], material: {color: 0, emission: [1, 0.4, 0.1]}}
