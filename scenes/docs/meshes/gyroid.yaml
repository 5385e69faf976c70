# An endless sheet, for `isomarch mesh --bounds` to cut.
camera: {position: [3, 2, 4], target: [0, 0, 0]}
objects:
  - {type: gyroid, size: 1, thickness: 0.08, material: {color: "#7fb2d6"}}
