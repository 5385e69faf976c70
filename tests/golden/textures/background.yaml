# The pole and the seam of an equirectangular background.
image: {width: 120, height: 80, samples: 1}
camera: {position: [0, 0, 0], target: [0, 2, 1], fov: 100}
textures:
  around: {type: checker, size: [0.0625, 0.125], colors: ["#f0e6d2", "#23354d"]}
background: around
lights: []
objects:
  - {type: sphere, translate: [0, -5, 0]}
