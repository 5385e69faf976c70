image: {width: 160, height: 100}
camera: {position: [2, 1.5, 3], target: [0, 0, 0]}
lights:
  - {type: sun, direction: [-2, 3, 2], intensity: 0.9}
  - {type: ambient, intensity: 0.2}
background: 0.3
objects:
  - {type: mandelbulb, material: {color: "#e0b070"}}
