# Autumn woods around a lake. Each tree is one of two named shapes, with a height and a colour of its own.
params: {pines: 3000, maples: 1500}
image: {tonemap: aces, exposure: 0.3, max_samples: 8, dither: true}
camera: {position: [-14, 5.5, 42], target: [-4, 1.4, 0], fov: 28}
march: {max_distance: 200}
integrator: {bounces: 1}
background: {type: sky, zenith: "#0a4aa8", horizon: "#c4d0e0", ground: "#b8b4b4"}
fog: {color: "#b4c4dc", density: 0.005, falloff: 0.12}
lights:
  - {type: sun, direction: [-1, 0.45, 0.25], color: "#ffd9a8", intensity: 2.4, softness: 0.03}
  - {type: sky, intensity: 0.6}

shapes:
  hills: {type: terrain, map: {type: fbm, size: 26, octaves: 3, gain: 0.4, seed: 6}, height: 18, translate: [0, -9.5, 0]}
  # Nothing lands where this is cut away, so no tree stands in the lake.
  dry land: {type: subtract, children: [hills, {type: plane, translate: [0, 0.1, 0]}]}
  pine:
    type: for
    params: {shade: 0}
    index: tier
    count: 4
    material: {color: "=hsv(95 + 50 * shade, 0.6, 0.2 + 0.16 * shade)"}
    child: {type: cone, radius: =0.27 - 0.05 * tier, height: =0.5 - 0.04 * tier, translate: [0, =0.3 + 0.2 * tier, 0]}
  maple:
    type: union
    params: {shade: 0}
    material: {color: "=hsv(8 + 42 * shade, 0.88, 0.62 + 0.25 * shade)"}
    children:
      - {type: capsule, from: 0, to: [0, 0.5, 0], radius: 0.025, material: {color: "#3a2a20"}}
      - type: for
        count: 6
        child:
          type: sphere
          radius: =0.2 - 0.012 * i
          translate: [=(0.17 - 0.025 * i) * cos(137.5 * i), =0.42 + 0.07 * i, =(0.17 - 0.025 * i) * sin(137.5 * i)]

objects:
  - {name: land, type: use, shape: hills, material: {color: {type: fbm, size: 2, colors: ["#24401c", "#7a6428"]}}}
  - name: lake
    type: plane
    material: {color: "#0c2a33", specular: 1, roughness: 0, bump: {texture: {type: noise, size: [1, 1, 0.25]}, amount: 0.003}}
  - type: scatter
    count: =pines
    "on": dry land
    area: [70, 80]
    spacing: 0.5
    child: {type: use, shape: pine, with: {shade: =random(i)}, scale: "=1 + random(i, 1)"}
  - type: scatter
    count: =maples
    "on": dry land
    area: [70, 80]
    spacing: 0.7
    seed: 1
    child: {type: use, shape: maple, with: {shade: =random(i)}, scale: "=1 + 0.7 * random(i, 1)", rotate: [0, =97 * i, 0]}
