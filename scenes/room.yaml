# A room at night, lit by its own lamps alone: every light here is a glowing shape.
image: {width: 960, height: 540, tonemap: aces, exposure: 1.3, samples: 64, denoise: true, filter_highlights: true, dither: true}
camera: {position: [1.7, 1.25, 3.3], target: [-0.35, 1.05, -1.5], fov: 39}
integrator: {type: path, bounces: 6}
background: 0
lights: []
post: [{type: bloom, size: 0.12, amount: 0.06}]
materials:
  plaster: {color: "#d8d0c2"}
  paint: {color: "#3f6468"}
  walnut: {color: {type: wood, size: [3, 0.4, 0.4], colors: ["#7a4e2d", "#4a2c18"]}, specular: 0.6, roughness: 0.35}
  boards:
    color: {type: brick, size: [1.8, 0.14], mortar: 0.004, variation: 0.3, colors: ["#a9794b", "#3a2614"]}
    specular: 0.7
    roughness: 0.3
  velvet: {color: "#b5562c"}
  linen: {color: "#e0d6bd"}
  brass: {color: "#d9ac58", metallic: 1, roughness: 0.3}
shapes:
  seat: {type: box, size: [0.88, 0.18, 0.75], round: 0.07}
  back: {type: box, size: [0.88, 0.5, 0.2], round: 0.09, rotate: [-12, 0, 0]}
  pendant:
    type: union
    children:
      - {type: sphere, radius: 0.11, material: {color: 0.3, emission: [14, 11.5, 8.5]}}
      - {type: cylinder, radius: 0.025, height: 0.06, translate: [0, 0.13, 0], material: brass}
      - {type: cylinder, radius: 0.004, height: 1.6, translate: [0, 0.9, 0], material: {color: 0.02}}
objects:
  - {name: floor, type: plane, material: boards}
  - {name: ceiling, type: plane, rotate: [180, 0, 0], translate: [0, 2.7, 0], material: plaster}
  - {name: far wall, type: plane, rotate: [90, 0, 0], translate: [0, 0, -2], material: paint}
  - {name: near wall, type: plane, rotate: [-90, 0, 0], translate: [0, 0, 3.6], material: plaster}
  - {name: left wall, type: plane, rotate: [0, 0, -90], translate: [-2.4, 0, 0], material: plaster}
  - {name: right wall, type: plane, rotate: [0, 0, 90], translate: [3.2, 0, 0], material: plaster}
  - {name: skirting, type: box, size: [5.6, 0.12, 0.04], translate: [0.4, 0.06, -2], material: plaster}
  - {type: box, size: [0.04, 0.12, 5.6], translate: [-2.4, 0.06, 0.8], material: plaster}
  - {name: rug, type: cylinder, radius: 1.15, height: 0.02, round: 0.008, translate: [-0.2, 0.01, 0], material: linen}
  - name: sofa
    type: mirror
    translate: [-0.3, 0, -1.45]
    material: velvet
    child:
      type: union
      children:
        - {type: box, size: [1, 0.2, 0.85], round: 0.03, translate: [0.47, 0.26, 0]}
        - {type: box, size: [0.17, 0.5, 0.87], round: 0.07, translate: [0.97, 0.41, 0]}
        - {type: use, shape: seat, translate: [0.445, 0.44, 0.07]}
        - {type: use, shape: back, translate: [0.445, 0.72, -0.3]}
        - {type: cylinder, radius: 0.022, height: 0.2, translate: [0.93, 0.1, 0.35], material: walnut}
  - name: cushion
    type: box
    size: [0.4, 0.4, 0.13]
    round: 0.06
    rotate: [-22, 25, 4]
    translate: [-0.92, 0.72, -1.45]
    material: linen
  - name: table
    type: union
    translate: [-0.15, 0, 0]
    material: walnut
    children:
      - {type: cylinder, radius: 0.48, height: 0.035, round: 0.012, translate: [0, 0.42, 0]}
      - {type: ring, count: 3, child: {type: capsule, from: [0.4, 0.03, 0], to: [0.28, 0.39, 0], radius: 0.018}}
      - {type: box, size: [0.26, 0.035, 0.19], rotate: [0, 20, 0], translate: [0.16, 0.455, 0.1], material: paint}
      - {type: cylinder, radius: 0.04, height: 0.12, translate: [-0.15, 0.5, -0.05], material: {emission: [5, 2.4, 0.7]}}
  - name: standard lamp
    type: union
    translate: [-1.85, 0, -1.45]
    material: brass
    children:
      - {type: cylinder, radius: 0.16, height: 0.025, round: 0.01, translate: [0, 0.012, 0]}
      - {type: cylinder, radius: 0.012, height: 1.4, translate: [0, 0.7, 0]}
      - {type: cone, radius: 0.25, top_radius: 0.17, height: 0.32, translate: [0, 1.5, 0], material: {emission: [3.6, 2.8, 1.8]}}
  - name: picture
    type: union
    translate: [-0.3, 1.62, -1.98]
    children:
      - {type: box, size: [1.16, 0.76, 0.03], material: walnut}
      - {type: box, size: [1.1, 0.7, 0.034], material: linen}
      - {type: cylinder, radius: 0.2, height: 0.038, rotate: [90, 0, 0], translate: [0.17, 0.06, 0], material: velvet}
      - {type: box, size: [0.8, 0.2, 0.042], translate: [0, -0.15, 0], material: paint}
  - {type: use, shape: pendant, translate: [1.25, 1.55, -1.4]}
  - {type: use, shape: pendant, translate: [1.55, 1.8, -1.2]}
  - {type: use, shape: pendant, translate: [1.62, 1.35, -1.6]}
