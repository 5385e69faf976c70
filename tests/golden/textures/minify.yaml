# Each minification filter, under a long, slanted footprint; and the other mip filters.
image: {width: 160, height: 80, samples: 1}
camera: {projection: orthographic, height: 4, position: [3, 5, 1], target: [3, 0, 1]}
background: 0
lights: [{type: ambient}]
objects:
  - type: box
    size: 2
    translate: [0, 0, 0]
    material:
      color: {type: image, file: ../../../scenes/textures/images/pebbles.jpg, size: [12, 1], shear: 1, minify: anisotropic}
  - type: box
    size: 2
    translate: [2, 0, 0]
    material:
      color: {type: image, file: ../../../scenes/textures/images/pebbles.jpg, size: [12, 1], shear: 1, minify: ewa}
  - type: box
    size: 2
    translate: [4, 0, 0]
    material:
      color: {type: image, file: ../../../scenes/textures/images/pebbles.jpg, size: [12, 1], shear: 1, minify: trilinear}
  - type: box
    size: 2
    translate: [6, 0, 0]
    material:
      color: {type: image, file: ../../../scenes/textures/images/pebbles.jpg, size: [12, 1], shear: 1, minify: ripmap}
  - type: box
    size: 2
    translate: [0, 0, 2]
    material:
      color: {type: image, file: ../../../scenes/textures/images/pebbles.jpg, size: [12, 1], shear: 1, minify: summed_area}
  - type: box
    size: 2
    translate: [2, 0, 2]
    material:
      color: {type: image, file: ../../../scenes/textures/images/pebbles.jpg, size: [12, 1], shear: 1, mip_filter: box}
  - type: box
    size: 2
    translate: [4, 0, 2]
    material:
      color: {type: image, file: ../../../scenes/textures/images/pebbles.jpg, size: [12, 1], shear: 1, mip_filter: gaussian}
  - type: box
    size: 2
    translate: [6, 0, 2]
    material:
      color: {type: image, file: ../../../scenes/textures/images/pebbles.jpg, size: [12, 1], shear: 1, mip_filter: lanczos}
