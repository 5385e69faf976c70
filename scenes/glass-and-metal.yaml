# Glass, metal and a glazed ring on a polished floor, with the `direct` integrator: no noise, and a few seconds.
version: 1
image: {tonemap: aces, exposure: -0.35, dither: true}
camera: {position: [0.6, 2.3, 8.2], target: [0.05, 0.65, 0], fov: 26}
background: {type: sky, zenith: [0.1, 0.22, 0.55], horizon: [0.95, 0.72, 0.52], ground: [0.3, 0.27, 0.25]}
fog: {density: 0.004, falloff: 0.6}
lights:
  - {type: sun, direction: [-0.75, 0.6, 0.35], color: [1, 0.88, 0.72], intensity: 2, softness: 0.09}
  - {type: sky, intensity: 0.6, occlusion: 1.2}
objects:
  - type: plane
    material:
      color: {type: checker, size: 0.9, rotate: 32, colors: [[0.62, 0.58, 0.52], [0.025, 0.03, 0.04]]}
      specular: 1
      roughness: 0.03
  - name: glass
    type: sphere
    radius: 0.95
    translate: [0.15, 0.95, 0.5]
    material: {color: 1, transmission: 1, roughness: 0, absorption: [0.16, 0.03, 0.05]}
  - name: chrome
    type: sphere
    radius: 0.8
    translate: [-1.9, 0.8, -0.7]
    material: {color: [0.92, 0.93, 0.95], metallic: 1, roughness: 0}
  - name: gold
    type: torus
    radius: 0.68
    tube: 0.27
    rotate: [90, -35, 0]
    translate: [2.15, 0.95, -0.6]
    material: {color: [1, 0.72, 0.3], metallic: 1, roughness: 0.16}
  - name: amber
    type: box
    size: 0.62
    round: 0.07
    rotate: [0, 30, 0]
    translate: [1.55, 0.31, 1.6]
    material: {color: 1, transmission: 1, roughness: 0, absorption: [0.1, 1.1, 4]}
  - name: glaze
    type: sphere
    radius: 0.36
    translate: [-1.25, 0.36, 1.6]
    material: {color: [0.6, 0.03, 0.02], specular: 1, roughness: 0.1}
