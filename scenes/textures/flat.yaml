# A texture seen square on and unlit, from uv (-1, -1) to (2, 2).
image: {width: 600, height: 600, samples: 1}
camera: {projection: orthographic, height: 3, position: [0.5, 5, -0.5], target: [0.5, 0, -0.5]}
lights: []
textures:
  sample: {type: image, file: images/card.png}
objects:
  - {type: plane, material: {color: 0, emission: sample}}
