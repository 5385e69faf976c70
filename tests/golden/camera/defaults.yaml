# The camera, lights, background and material that a bare shape gets.
image: {width: 160, height: 100}
objects:
  - {type: torus, rotate: [30, 0, 0]}
