# The left ball moves, the middle one is sharp, and the right one is out of focus. The background is left out.
image: {width: 120, height: 48, samples: 32, transparent: true}
camera: {position: [0, 0, 8], target: [0, 0, 0], fov: 14, aperture: 0.15, shutter: 1}
animation: {frames: 24}
test: {time: 0.5}
lights: [{type: sun}, {type: ambient, color: 0.2}]
objects:
  - {type: sphere, radius: 0.5, translate: {keys: [[0, [-1.5, -9, 0]], [1, [-1.5, 9, 0]]]}}
  - {type: sphere, radius: 0.5}
  - {type: sphere, radius: 0.25, translate: [0.8, 0, 4]}
