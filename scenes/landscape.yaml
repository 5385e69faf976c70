# Mountains and a lake in the evening. The ground is one terrain, and every texture is procedural.
image: {tonemap: aces, exposure: 0.2, max_samples: 4, dither: true}
camera: {position: [0, 2.3, 14], target: [0, 1.35, 0], fov: 30}
march: {max_distance: 70}
integrator: {bounces: 1}
background: {type: sky, zenith: "#0a4aa8", horizon: "#b4c4dc", ground: "#b8b4b4"}
fog: {color: "#a9bbd6", density: 0.024, falloff: 0.35}
lights:
  - {type: sun, direction: [-1, 0.33, -0.05], color: "#ffd2a0", intensity: 3, softness: 0.04}
  - {type: sky, intensity: 0.75}

textures:
  mountains:
    type: multiply
    a: {type: ridged, size: 7, octaves: 8, gain: 0.47, seed: 3}
    b: {type: ramp, input: {type: noise, size: 13, seed: 5}, stops: [[0.25, 0.1], [0.75, 1]]}
  rock: {type: fbm, size: [1.5, 0.25, 1.5], octaves: 4, colors: ["#332f30", "#857a70"]}
  forest: {type: fbm, size: 0.3, octaves: 4, gain: 0.7, colors: ["#16240f", "#5f6e2c"]}
  # The tree line and the snow line wander, and neither trees nor snow hold on to a cliff.
  altitude: {type: add, a: {type: height}, b: {type: fbm, size: 0.8, octaves: 3, colors: [0, 0.8]}}
  ground:
    type: mix
    a:
      type: mix
      a: forest
      b: rock
      amount: {type: ramp, input: altitude, stops: [[1.5, 0], [1.9, 1]]}
    b: 0.9
    amount:
      type: multiply
      a: {type: ramp, input: altitude, stops: [[2.1, 0], [2.35, 1]]}
      b: {type: ramp, input: {type: slope}, stops: [[0.48, 1], [0.58, 0]]}

objects:
  - {name: land, type: terrain, map: mountains, height: 4, material: {color: ground}}
  - name: lake
    type: plane
    translate: [0, 0.8, 0]
    material: {color: "#0c2a33", specular: 1, roughness: 0, bump: {texture: {type: noise, size: [0.2, 0.2, 0.05]}, amount: 0.001}}
