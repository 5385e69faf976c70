# A flower. Each floret and each petal is turned from the last by the golden angle.
# Try --sweep turn=137,137.508,138 to see how little it takes to spoil the spirals.
params:
  turn: =180 * (3 - sqrt(5))
  florets: 610
  petals: 89
image: {tonemap: aces, max_samples: 8, dither: true}
camera: {position: [0, 6.3, 4.8], target: [0, 0.1, 0.3], fov: 30}
background: "#0b1a22"
lights:
  - {type: sun, direction: [-0.8, 0.75, -0.25], color: "#fff0d8", intensity: 1.7, softness: 0.06}
  - {type: ambient, color: "#bcd4ff", intensity: 0.4, occlusion: 0.5}

shapes:
  petal:
    type: ellipsoid
    params: {age: 0, long: =0.95 + 0.6 * age}
    radii: [=long / 2, 0.04, 0.15]
    translate: [=long / 2, 0, 0]
    material: {color: "=hsv(20 + 24 * age, 0.95, 0.9 + 0.1 * age)"}

objects:
  - {type: plane, translate: [0, -0.5, 0], material: {color: "#12303a"}}
  - name: florets
    type: for
    count: =florets
    child:
      type: sphere
      params: {out: =sqrt((i + 0.5) / florets)}
      radius: =0.033 + 0.014 * out
      translate: [=out * cos(turn * i), =0.62 - 0.36 * out ^ 2, =-out * sin(turn * i)]
      material: {color: "=hsv(mix(80, -15, out ^ 0.7), 0.85, mix(0.75, 0.3, out))", specular: 1, roughness: 0.12}
  - name: petals
    type: for
    count: =petals
    child:
      type: union
      rotate: [0, =turn * (florets + i), 0]
      children:
        - type: use
          shape: petal
          with: {age: =i / petals}
          rotate: ["=24 * random(i) - 12", 0, =32 - 32 * i / petals]
          translate: [0.92, =0.2 - 0.25 * i / petals, 0]
