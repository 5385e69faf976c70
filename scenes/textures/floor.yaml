# A floor at a grazing angle, with one ray to a pixel. Try: --set textures.sample.minify=trilinear
image: {width: 960, height: 540, samples: 1}
camera: {position: [0, 1, 0], target: [4.6, 0, -4], fov: 24}
background: "#cfdcec"
lights: [{type: ambient}]
textures:
  sample: {type: image, file: images/pebbles.jpg, size: 2}
objects:
  - {type: plane, material: {color: sample}}
