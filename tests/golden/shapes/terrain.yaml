# Ridged terrain at a grazing angle, in a low sun.
image: {width: 160, height: 90, max_samples: 4}
camera: {position: [0, 1.15, 6], target: [0, 0.7, 0], fov: 27}
background: 0.85
lights:
  - {type: sun, direction: [-1, 0.4, -0.2]}
  - {type: ambient, intensity: 0.2}
objects:
  - {type: terrain, map: {type: ridged, size: 4, octaves: 5}}
