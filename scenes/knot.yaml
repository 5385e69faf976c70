# A trefoil knot of enamel, with a string of gold beads wound through it. Both lie on one torus.
# Twelve points are enough for the tube, since its spline is smooth. Try --sweep thick=0.15,0.3,0.42.
params:
  wide: 1.25   # the torus's radius
  deep: 0.6    # that of its section
  thick: 0.33
  beads: 84
  # The knot goes twice around the axis and three times around the section: 60 and 90 degrees from point to point.
  outer: =wide + deep
  inner: =wide - deep
  s: =sin(60)
image: {tonemap: aces, max_samples: 16, dither: true}
integrator: {bounces: 2}
camera: {position: [0.8, 8.8, 5.2], target: [0.15, 0.8, 0.05], fov: 26}
background: {type: sky, zenith: "#fbf6ee", horizon: "#77808c", ground: "#3a3530"}
lights:
  - {type: sun, direction: [-0.6, 0.85, 0.3], color: "#fff1dc", intensity: 1.35, softness: 0.14}
  - {type: sun, direction: [0.7, 0.5, -0.6], color: "#cfe0ff", intensity: 0.45, shadows: false}
  - {type: sky, intensity: 0.65, occlusion: 1.2}

objects:
  - {type: plane, material: {color: "#cbbfae"}}
  - name: knot
    type: tube
    closed: true
    radius: =thick
    rotate: [0, 20, 0]
    translate: [0, =deep + thick, 0]
    material: {color: "#0c4f6b", specular: 1, roughness: 0.08}
    points:
      - [=outer, 0, 0]
      - [=wide / 2, =deep, =wide * s]
      - [=-inner / 2, 0, =inner * s]
      - [=-wide, =-deep, 0]
      - [=-outer / 2, 0, =-outer * s]
      - [=wide / 2, =deep, =-wide * s]
      - [=inner, 0, 0]
      - [=wide / 2, =-deep, =wide * s]
      - [=-outer / 2, 0, =outer * s]
      - [=-wide, =deep, 0]
      - [=-inner / 2, 0, =-inner * s]
      - [=wide / 2, =-deep, =-wide * s]
  - name: beads
    type: for
    count: =beads
    rotate: [0, 20, 0]
    translate: [0, =deep + thick, 0]
    material: {color: "#e6b34f", metallic: 1, roughness: 0.12}
    child:
      type: sphere
      params: {a: =360 * i / beads, out: =wide + deep * cos(3 * a + 90)}
      radius: =0.072 * sqrt(out ^ 2 + (1.5 * deep) ^ 2) * 84 / beads
      translate: [=out * cos(2 * a), =deep * sin(3 * a + 90), =out * sin(2 * a)]
