# Each noise.
image: {width: 160, height: 80, samples: 1}
camera: {projection: orthographic, height: 4, position: [3, 5, 1], target: [3, 0, 1]}
background: 0
lights: [{type: ambient}]
objects:
  - type: box
    size: 2
    translate: [0, 0, 0]
    material:
      color: {type: noise, size: 0.5}
  - type: box
    size: 2
    translate: [2, 0, 0]
    material:
      color: {type: fbm, size: 0.5}
  - type: box
    size: 2
    translate: [4, 0, 0]
    material:
      color: {type: ridged, size: 0.5}
  - type: box
    size: 2
    translate: [6, 0, 0]
    material:
      color: {type: voronoi, size: 0.5}
  - type: box
    size: 2
    translate: [0, 0, 2]
    material:
      color: {type: voronoi, feature: edges, size: 0.5}
  - type: box
    size: 2
    translate: [2, 0, 2]
    material:
      color: {type: voronoi, feature: cells, size: 0.5}
  - type: box
    size: 2
    translate: [4, 0, 2]
    material:
      color: {type: marble}
  - type: box
    size: 2
    translate: [6, 0, 2]
    material:
      color: {type: wood, size: 2}
