# A first scene: tools/run render scenes/hello.yaml
version: 1
image: {dither: true}
camera: {position: [3.1, 2.1, 5.2], target: [0.15, 0.65, 0], fov: 32}
textures:
  tiles: {type: checker, size: 0.5, colors: [0.8, 0.3]}
objects:
  - {type: plane, name: floor, material: {color: tiles}}
  - type: union
    name: blob
    smooth: 0.25
    material: {color: "#e8703f"}
    children:
      - {type: sphere, radius: 0.7, translate: [-0.3, 0.7, 0]}
      - {type: box, size: 0.9, round: 0.08, rotate: [0, 30, 0], translate: [0.6, 0.45, 0.2]}
  - type: torus
    name: ring
    radius: 0.45
    tube: 0.14
    material: {color: "#3f8fd9"}
    translate: [-1.2, 0.14, 1.2]
  - type: subtract
    name: die
    smooth: 0.03
    material: {color: "#f2e8cf"}
    translate: [1.9, 0.4, -0.7]
    children:
      - {type: box, size: 0.8, round: 0.04}
      - {type: sphere, radius: 0.5, material: {color: "#5fae6b"}}
