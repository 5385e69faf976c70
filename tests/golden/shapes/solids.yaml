# The simple solids and the polyhedra.
include: ../../../scenes/docs/shapes/specimen.yaml
image: {width: 200, height: 100}
camera: {position: [0, 14, 20], target: [0, -0.2, 0], projection: orthographic, height: 6.4}
background: 0.85
lights:
  - {type: sun, direction: [-0.5, 0.9, 0.45], softness: 0.1, intensity: 0.7}
  - {type: ambient, intensity: 0.3}
objects:
  - {type: plane, translate: [0, -1, 0]}
  - {type: use, shape: cylinder, material: clay, scale: 0.7, rotate: [0, -25, 0], translate: [-5.17, -0.3, -2.5]}
  - {type: use, shape: cone, material: clay, scale: 0.7, rotate: [0, -25, 0], translate: [-3.1, -0.3, -2.5]}
  - {type: use, shape: capsule, material: clay, scale: 0.7, rotate: [0, -25, 0], translate: [-1.03, -0.3, -2.5]}
  - {type: use, shape: ellipsoid, material: clay, scale: 0.7, rotate: [0, -25, 0], translate: [1.03, -0.3, -2.5]}
  - {type: use, shape: box_frame, material: clay, scale: 0.7, rotate: [0, -25, 0], translate: [3.1, -0.3, -2.5]}
  - {type: use, shape: link, material: clay, scale: 0.7, rotate: [0, -25, 0], translate: [5.17, -0.3, -2.5]}
  - {type: use, shape: prism, material: clay, scale: 0.7, rotate: [0, -25, 0], translate: [-5.17, -0.3, 2.5]}
  - {type: use, shape: pyramid, material: clay, scale: 0.7, rotate: [0, -25, 0], translate: [-3.1, -0.3, 2.5]}
  - {type: use, shape: tetrahedron, material: clay, scale: 0.7, rotate: [0, -25, 0], translate: [-1.03, -0.3, 2.5]}
  - {type: use, shape: octahedron, material: clay, scale: 0.7, rotate: [0, -25, 0], translate: [1.03, -0.3, 2.5]}
  - {type: use, shape: dodecahedron, material: clay, scale: 0.7, rotate: [0, -25, 0], translate: [3.1, -0.3, 2.5]}
  - {type: use, shape: icosahedron, material: clay, scale: 0.7, rotate: [0, -25, 0], translate: [5.17, -0.3, 2.5]}
