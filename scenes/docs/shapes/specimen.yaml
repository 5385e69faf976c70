# One example of each type of shape, under the type's name. tools/make-shape-pictures renders them in turn:
#   isomarch render specimen.yaml --set objects.1.shape=twist
image: {width: 240, height: 180}
camera: {position: [2.7, 2.5, 5], target: [0, -0.1, 0], fov: 27}
background: 0.85
lights:
  - {type: sun, direction: [-0.5, 0.9, 0.45], softness: 0.12, intensity: 0.72}
  - {type: sun, direction: [0.8, 0.2, 0.3], shadows: false, intensity: 0.12}
  - {type: ambient, intensity: 0.32, occlusion: 0.5}
objects:
  - {type: plane, translate: [0, -1, 0], material: {color: 0.85}}
  - {type: use, shape: sphere, material: clay}

materials:
  clay: {color: "#e2794a"}
  blue: {color: "#4f93c9"}
  orbit:
    color: {type: ramp, input: {type: orbit}, stops: [[0.2, "#2f6fa8"], [0.6, "#f0d9a8"], [0.9, "#e2794a"]]}
shapes:
  plane: {type: plane, translate: [0, -0.5, 0], material: {color: {type: checker, colors: ["#e2794a", "#f0d9a8"]}}}
  sphere: {type: sphere}
  box: {type: box, size: [1.7, 1.4, 1.2], round: 0.12, translate: [0, -0.3, 0]}
  torus: {type: torus, radius: 0.95, tube: 0.32, rotate: [20, 0, 0], translate: [0, -0.3, 0]}
  cylinder: {type: cylinder, radius: 0.75, height: 1.7, round: 0.08, translate: [0, -0.15, 0]}
  cone: {type: cone, radius: 0.9, top_radius: 0.2, height: 2}
  capsule: {type: capsule, from: [-0.7, -0.5, 0.2], to: [0.7, 0.5, -0.2], radius: 0.5}
  ellipsoid: {type: ellipsoid, radii: [1.4, 0.6, 0.8], translate: [0, -0.3, 0]}
  box_frame: {type: box_frame, size: 1.55, translate: [0, -0.22, 0]}
  link: {type: link, radius: 0.45, tube: 0.18, length: 0.74}
  prism: {type: prism, radius: 0.95, height: 1.3, translate: [0, -0.35, 0]}
  pyramid: {type: pyramid, size: 1.6, height: 1.9}
  tetrahedron: {type: tetrahedron, radius: 1.4, rotate: [0, -20, 0], translate: [0, -0.5, 0]}
  octahedron: {type: octahedron, radius: 1.05, translate: [0, 0.05, 0]}
  dodecahedron: {type: dodecahedron, radius: 1.1, translate: [0, -0.12, 0]}
  icosahedron: {type: icosahedron, radius: 1.05, translate: [0, 0.05, 0]}
  gyroid: {type: intersect, children: [{type: sphere}, {type: gyroid, size: 0.9, material: blue}]}
  terrain:
    type: intersect
    children:
      - {type: cylinder, radius: 1.35, height: 4}
      - {type: terrain, map: {type: ridged, size: 2.5, octaves: 5}, height: 1.1, translate: [0, -1, 0]}
  tube:
    type: tube
    points: [[-1.1, -0.7, 0.3], [0.2, -0.7, 0.6], [1, 0, 0], [0.2, 0.8, -0.3], [-0.5, 0.2, 0], [0.1, -0.1, 0.2]]
    radius: [0.3, 0.27, 0.22, 0.17, 0.11, 0.02]
  helix: {type: helix, radius: 0.7, tube: 0.12, pitch: 0.44, height: 1.76}
  thread: {type: thread, diameter: 1.3, pitch: 0.25, height: 1.8, translate: [0, -0.1, 0]}
  text: {type: extrude, height: 0.3, round: 0.02, rotate: [90, 20, 0], translate: [0, -0.55, 0], profile: {type: text, text: Ag, size: 1.9, font: DejaVu Serif}}
  path:
    type: extrude
    height: 0.4
    round: 0.06
    rotate: [90, 15, 0]
    profile: {type: path, d: M0 -4 C-9 2 -3 7 0 3 C3 7 9 2 0 -4 M1 0 a1 1 0 0 1 -2 0 a1 1 0 0 1 2 0, fit: 2.2}
  fillet:  # not a type: the picture for "Fillets"
    type: union
    translate: [-0.4, -0.8, 0.2]
    rotate: [0, 15, 0]
    children:
      - type: union
        smooth: 0.3
        translate: [-0.8, 0, 0]
        children: &angle
          - {type: box, size: [1.2, 0.3, 1], translate: [0.45, 0, 0]}
          - {type: box, size: [0.3, 1.4, 1], translate: [0, 0.55, 0]}
      - {type: union, fillet: 0.3, translate: [0.75, 0, 0], children: *angle, material: blue}
  mandelbulb: {type: mandelbulb, material: orbit}
  mandelbox: {type: mandelbox, scale: 0.38, translate: [0, -0.24, 0], material: orbit}
  menger: {type: menger, size: 1.55, iterations: 3, translate: [0, -0.22, 0]}
  sierpinski: {type: sierpinski, radius: 1.4, iterations: 3, rotate: [0, -20, 0], translate: [0, -0.5, 0]}
  glsl: {type: glsl, code: "float map(vec3 p) { return length(p) - 0.9 + 0.06 * sin(9. * p.x) * sin(9. * p.y) * sin(9. * p.z); }"}
  julia: {type: julia, material: orbit}
  extrude: {type: extrude, profile: {type: star, radius: 1.4, inner_radius: 0.7}, height: 0.6, round: 0.05, translate: [0, -0.4, 0]}
  revolve:
    type: revolve
    profile:
      type: polygon
      points: [[-0.1, -1], [0.6, -1], [0.12, -0.8], [0.1, -0.2], [0.6, 0.1], [0.8, 0.8], [0.73, 0.8], [0.5, 0.15], [-0.1, -0.1]]
  union:
    type: union
    smooth: 0.25
    children: &pair
      - {type: box, size: 1.3, translate: [0, -0.35, 0]}
      - {type: sphere, radius: 0.7, translate: [0.35, 0.25, 0.35], material: blue}
  intersect:
    type: intersect
    children: [{type: box, size: 1.6, material: clay}, {type: sphere, radius: 1.05, material: blue}]
  subtract: {type: subtract, chamfer: 0.08, children: *pair}
  morph: {type: morph, amount: 0.4, children: [{type: box, size: 1.5}, {type: octahedron, radius: 1.1, material: blue}]}
  offset: {type: offset, distance: 0.2, child: {type: box_frame, size: 1.2, thickness: 0.02, translate: [0, -0.2, 0]}}
  shell:
    type: subtract
    children:
      - {type: shell, thickness: 0.12, child: {type: icosahedron}}
      - {type: plane, rotate: [-150, 0, 0], translate: [0, 0.35, 0], material: blue}
  elongate: {type: elongate, by: [1.3, 0.4, 0.3], child: {type: torus, radius: 0.5, tube: 0.15}, translate: [0, -0.4, 0]}
  twist: {type: twist, angle: 90, child: {type: box, size: [1.3, 1.9, 0.5], round: 0.05}}
  bend: {type: bend, angle: -55, child: {type: box, size: [3.2, 0.25, 1], round: 0.05}, translate: [0, 0.3, 0]}
  mirror: {type: mirror, axes: [x, z], child: {type: cone, radius: 0.4, height: 1.4, rotate: [15, 0, -20], translate: [0.65, -0.2, 0.6]}}
  repeat: {type: repeat, spacing: 0.6, count: [4, 2, 3], child: {type: sphere, radius: 0.26}, translate: [0, -0.44, 0]}
  ring: {type: ring, count: 12, child: {type: box, size: [0.7, 0.9, 0.12], rotate: [25, 0, 0], translate: [0.85, -0.4, 0]}}
  displace: {type: displace, texture: {type: voronoi, size: 0.35}, amount: -0.2, child: {type: sphere, radius: 1.1}}
  for: {type: for, count: 16, child: {type: sphere, radius: =0.4 - 0.018 * i, translate: [=0.8 * cos(45 * i), =i / 10 - 0.6, =0.8 * sin(45 * i)]}}
  scatter:
    type: union
    children:
      - {type: sphere, radius: 0.9}
      - {type: scatter, "on": {type: sphere, radius: 0.9}, count: 40, spacing: 0.2, align: 1, material: blue, child: {type: cone, radius: 0.1, height: 0.6}}
  mesh: {type: mesh, file: arrow.obj, fit: 2}
  use:
    type: union
    children:
      - {type: use, shape: link, scale: 0.8, rotate: [0, 0, 90], translate: [-0.45, -0.3, 0]}
      - {type: use, shape: link, scale: 0.8, rotate: [0, 90, 90], translate: [0.55, -0.3, 0], material: blue}
