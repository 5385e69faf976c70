# Union, subtract and intersect: hard above, smooth below.
image: {width: 160, height: 100}
camera: {position: [1, 1.5, 8], target: [0, 0, 0], fov: 27}
lights:
  - {type: sun, direction: [-2, 3, 2], intensity: 0.9}
  - {type: ambient, intensity: 0.2}
background: 0.3
objects:
  - type: union
    translate: [-1.8, 0.8, 0]
    children: &pair
      - {type: box, material: {color: "#3f8fd9"}}
      - {type: sphere, radius: 0.55, translate: [0.25, 0.25, 0.3], material: {color: "#d9663d"}}
  - {type: subtract, translate: [0, 0.8, 0], children: *pair}
  - {type: intersect, translate: [1.6, 0.8, 0], children: *pair}
  - {type: union, smooth: 0.25, translate: [-1.8, -0.8, 0], children: *pair}
  - {type: subtract, smooth: 0.25, translate: [0, -0.8, 0], children: *pair}
  - {type: intersect, smooth: 0.25, translate: [1.6, -0.8, 0], children: *pair}
