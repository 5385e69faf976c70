# An angle bracket in millimetres, with fillets, a tapped boss, its bolt and a label. Try --sweep width=44,60,80.
params: {width: 56, depth: 44, height: 40, wall: 5, bolt: 10, pitch: 1.5, hole: =width / 9}
image: {tonemap: aces, max_samples: 8, dither: true}
integrator: {bounces: 1}
camera: {position: [118, 112, 190], target: [10, 16, 18], fov: 19}
background: {type: sky, zenith: "#f4f6fa", horizon: "#8d96a3", ground: "#30343a"}
lights:
  - {type: sun, direction: [-0.45, 0.8, 0.6], color: "#fff3e2", intensity: 1.3, softness: 0.1}
  - {type: sun, direction: [0.9, 0.4, -0.2], color: "#cfe0ff", intensity: 0.4, shadows: false}
  - {type: sky, intensity: 0.6, occlusion: 14}
materials:
  paint: {color: "#c2441c", specular: 0.7, roughness: 0.28}
  steel: {color: "#c9ccd2", metallic: 1, roughness: 0.33}

shapes:
  body:
    type: union
    fillet: 3
    children:
      - {type: box, size: [=width, =wall, =depth], translate: [0, =wall / 2, =depth / 2]}
      - {type: box, size: [=width, =height, =wall], translate: [0, =height / 2, =wall / 2]}
      - {type: cylinder, radius: =bolt, height: =wall + 6, round: 0.6, translate: [0, =wall / 2 + 3, =depth * 0.6]}
  drilled:
    type: subtract
    fillet: 0.8
    children:
      - body
      - type: mirror
        child: {type: cylinder, radius: =hole / 2, height: =4 * wall, translate: [=width / 2 - hole * 1.2, 0, =depth - hole * 1.2]}
  label:
    type: extrude
    height: 1.6
    round: 0.2
    rotate: [90, 0, 0]
    translate: [0, =height * 0.58, =wall]
    material: {color: "#f3eee4"}
    profile: {type: text, text: isomarch, font: DejaVu Sans Bold, size: =width / 6}

objects:
  - {type: plane, material: {color: {type: grid, size: 10, width: 0.015, colors: ["#9aa5b1", "#56616e"]}}}
  - name: bracket
    type: subtract
    material: paint
    children:
      - {type: union, children: [drilled, label]}
      - {type: thread, diameter: =bolt + 0.2, pitch: =pitch, height: 40, translate: [0, 0, =depth * 0.6], material: steel}
  - name: bolt
    type: union
    material: steel
    translate: [=width / 2 + 19, 0, =depth * 0.45]
    children:
      - {type: thread, diameter: =bolt, pitch: =pitch, height: 22, translate: [0, =bolt * 0.6 + 11, 0]}
      - type: intersect
        translate: [0, =bolt * 0.3, 0]
        children: [{type: prism, radius: =bolt * 0.92, height: =bolt * 0.6}, {type: sphere, radius: =bolt * 0.91}]
