# A mug and a glass of coffee under a soft box, on a transparent background that keeps their shadows.
image: {width: 960, height: 640, tonemap: aces, transparent: true, samples: 64, denoise: true, dither: true}
camera: {position: [0, 2.9, 6], target: [0, 0.56, 0], fov: 21}
integrator: {type: path, bounces: 16}
background: {type: sky, zenith: 0.75, horizon: 0.55, ground: 0.5}
lights:
  - {type: area, position: [-3, 4, 2], target: [0, 0.5, 0], size: [2.4, 3], intensity: 11}
  - {type: area, position: [4, 2, -1.5], target: [0, 0.5, 0], size: [0.7, 3], intensity: 7}
  - {type: sky, intensity: 0.55}
materials:
  glaze: {color: "#1f6f78", specular: 1, roughness: 0.1}
  lining: {color: "#f1ebdf", specular: 1, roughness: 0.1}
  glass: {color: 1, transmission: 1, roughness: 0, ior: 1.5}
  coffee: {color: 1, transmission: 1, roughness: 0, ior: 1.34, absorption: [3.2, 6, 10]}
objects:
  - {name: table, type: plane, material: {color: 0.75, shadow_catcher: true}}
  - name: mug
    type: subtract
    smooth: 0.04
    translate: [-0.5, 0, -0.25]
    rotate: [0, 195, 0]
    material: glaze
    children:
      - type: union
        smooth: 0.07
        children:
          - {type: cylinder, radius: 0.5, height: 1.05, round: 0.05, translate: [0, 0.525, 0]}
          - {type: link, radius: 0.24, tube: 0.055, length: 0.14, translate: [0.58, 0.55, 0]}
      - {type: cylinder, radius: 0.445, height: 2, round: 0.1, translate: [0, 1.08, 0], material: lining}
  - {name: coffee in the mug, type: cylinder, radius: 0.46, height: 0.8, translate: [-0.5, 0.52, -0.25], material: coffee}
  # The drink reaches into the wall of its glass. The glass comes later, and so owns the overlap.
  - {name: drink, type: cone, radius: 0.325, top_radius: 0.378, height: 0.74, translate: [0.68, 0.51, 0.3], material: coffee}
  - name: glass
    type: subtract
    smooth: 0.025
    translate: [0.68, 0, 0.3]
    material: glass
    children:
      - {type: offset, distance: 0.03, child: {type: cone, radius: 0.3, top_radius: 0.385, height: 1.14, translate: [0, 0.6, 0]}}
      - {type: offset, distance: 0.08, child: {type: cone, radius: 0.23, top_radius: 0.31, height: 1.1, translate: [0, 0.79, 0]}}
