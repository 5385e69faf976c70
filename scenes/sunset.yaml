# The sun sets behind a peak, whose shadow fans out through the haze. One direction sets the sky and all the light.
version: 1
image: {tonemap: aces, exposure: -0.5, max_samples: 4, dither: true}
camera: {position: [-1.4, 2.3, 48.6], target: [-10.1, 1.85, 30.3], fov: 27}
march: {max_distance: 90}
integrator: {bounces: 2}
background: {type: atmosphere, haze: 1.2}
fog: {density: 0.16, falloff: 0.8, scattering: 0.97, anisotropy: 0.65}
post: [{type: bloom, size: 0.02, amount: 0.05}]
lights:
  - {type: sun, direction: [-0.4645, 0.054, -0.886], intensity: 1.6, softness: 0.02}
  - {type: sky, color: [0.3, 0.5, 0.85]}

textures:
  mountains:
    type: multiply
    a: {type: ridged, size: 7, octaves: 9, gain: 0.47, seed: 3}
    b: {type: ramp, input: {type: noise, size: 13, seed: 5}, stops: [[0.25, 0.1], [0.75, 1]]}
  forest: {type: fbm, size: 0.3, octaves: 4, gain: 0.7, colors: ["#16240f", "#5f6e2c"]}
  altitude: {type: add, a: {type: height}, b: {type: fbm, size: 0.8, octaves: 3, colors: [0, 0.8]}}
  ground:
    type: mix
    a: forest
    b: 0.85
    amount:
      type: multiply
      a: {type: ramp, input: altitude, stops: [[1.9, 0], [2.2, 1]]}
      b: {type: ramp, input: {type: slope}, stops: [[0.48, 1], [0.58, 0]]}

objects:
  - {name: land, type: terrain, map: mountains, height: 4, material: {color: ground}}
  - name: lake
    type: plane
    translate: [0, 0.8, 0]
    material: {color: "#0c1a23", specular: 1, roughness: 0, bump: {texture: {type: noise, size: 0.08}, amount: 0.0002}}
