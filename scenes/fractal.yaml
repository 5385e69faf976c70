# A Mandelbulb, close up, coloured by its orbit trap.
image: {tonemap: aces, max_samples: 4, dither: true}
camera: {position: [1.9, 1.55, 2.15], target: [0, 0.3, 0], fov: 30}
background: {type: sky, zenith: "#1b2c44", horizon: "#34465f", ground: "#2a384e"}
lights:
  - {type: sun, direction: [-0.35, 0.75, 0.6], color: "#ffe6c4", intensity: 2.2, softness: 0.04}
  - {type: sun, direction: [0.7, 0.1, -0.75], color: "#5aa7ff", intensity: 1.6, shadows: false}
  - {type: ambient, color: "#9db8e0", intensity: 0.7, occlusion: 0.12}

objects:
  - name: bulb
    type: mandelbulb
    iterations: 5
    material:
      color:
        type: ramp
        input: {type: orbit}
        stops: [[0.45, "#0b2a3a"], [0.62, "#12727a"], [0.72, "#e9d8b0"], [0.82, "#e08a2c"], [0.95, "#8f2a14"]]
