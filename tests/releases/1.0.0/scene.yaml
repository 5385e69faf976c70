version: 1
include: parts.inc
image: {width: 96, height: 72, tonemap: aces}
camera: {position: [3, 2, 5], target: [0, 0.6, 0], fov: 35}
animation: {frames: 2, fps: 1}
background: {type: sky, zenith: "#4070c0", horizon: 0.8, ground: 0.2}
lights:
  - {type: sun, direction: [-0.5, 0.7, 0.4], softness: 0.1}
  - {type: ambient, intensity: 0.2}
objects:
  - {type: plane, material: {color: {type: checker, size: 0.5, colors: [0.7, 0.3]}}}
  - {type: use, shape: blob, material: clay, rotate: [0, {keys: [[0, 0], [1, 90]]}, 0]}
