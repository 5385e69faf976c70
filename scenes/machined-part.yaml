# A flanged hub with a brass gear, cut away to show its bore: profiles, rings, chamfers and a cutter's material.
image: {tonemap: aces, max_samples: 8, dither: true}
integrator: {bounces: 1}
camera: {position: [4.4, 4.3, 6.6], target: [0.5, 0.3, -0.05], fov: 23.5}
background: {type: sky, zenith: "#f4f6fa", horizon: "#8d96a3", ground: "#30343a"}
lights:
  - {type: sun, direction: [-0.55, 0.8, 0.35], color: "#fff3e2", intensity: 1.5, softness: 0.12}
  - {type: sun, direction: [-0.3, 0.5, -0.8], color: "#cfe0ff", intensity: 0.5, shadows: false}
  - {type: sky, intensity: 0.6, occlusion: 0.6}

materials:
  steel: {color: "#b4b8be", metallic: 1, roughness: 0.42}
  brass: {color: "#d09a40", metallic: 1, roughness: 0.42}
  black_oxide: {color: "#4a4c52", metallic: 1, roughness: 0.35}
  section: {color: {type: stripes, projection: cube, size: 0.07, rotate: 45, width: 0.25, colors: ["#7a2a20", "#c8553c"]}}

shapes:
  hub:
    type: subtract
    chamfer: 0.025
    children:
      - type: union
        smooth: 0.06
        children:
          - {type: cylinder, radius: 1.6, height: 0.3, round: 0.03, translate: [0, 0.15, 0]}
          - {type: cylinder, radius: 0.75, height: 1.3, round: 0.02, translate: [0, 0.65, 0]}
          - type: ring
            count: 6
            rotate: [0, 30, 0]
            child:
              type: extrude
              height: 0.1
              round: 0.03
              rotate: [90, 0, 0]
              profile: {type: polygon, points: [[0.6, 0.2], [1.5, 0.2], [1.5, 0.3], [0.8, 1.05], [0.6, 1.05]]}
      - {type: cylinder, radius: 0.42, height: 4}
      - {type: cylinder, radius: 0.56, height: 0.5, translate: [0, 1.3, 0]}
      - {type: repeat, spacing: [0, 0.16, 0], count: 3, translate: [0, 0.6, 0], child: {type: torus, radius: 0.42, tube: 0.045}}
      - {type: ring, count: 6, child: {type: cylinder, radius: 0.13, translate: [1.22, 0, 0]}}
  bolt:
    type: union
    material: black_oxide
    children:
      - type: subtract
        chamfer: 0.012
        children:
          - {type: cylinder, radius: 0.17, height: 0.2, round: 0.025, translate: [0, 0.13, 0]}
          - {type: prism, radius: 0.1, height: 0.3, translate: [0, 0.25, 0]}
      - {type: cylinder, radius: 0.23, height: 0.03, round: 0.008, translate: [0, 0.015, 0], material: brass}
  gear:
    type: subtract
    chamfer: 0.02
    material: brass
    children:
      - type: twist
        angle: 25
        child:
          type: extrude
          height: 0.36
          round: 0.015
          profile:
            type: intersect
            children: [{type: star, points: 24, radius: 1.2, inner_radius: 0.8}, {type: circle, radius: 1.06}]
      - {type: revolve, offset: 0.56, translate: [0, 0.2, 0], profile: {type: rectangle, size: [0.38, 0.26], round: 0.04}}
      - {type: ring, count: 6, child: {type: cylinder, radius: 0.13, translate: [0.56, 0, 0]}}
      - {type: cylinder, radius: 0.2}
      - {type: box, size: [0.2, 1, 0.1], translate: [0.17, 0, 0]}

objects:
  - name: bench
    type: plane
    material: {color: {type: grid, size: 0.5, width: 0.015, colors: ["#8b9cb0", "#465c78"]}}
  - name: hub
    type: subtract
    translate: [-0.7, 0, 0]
    children:
      - {type: use, shape: hub, material: steel}
      - {type: box, size: [2, 4, 2], translate: [1, 0, 1], material: section}
  - {name: gear, type: use, shape: gear, rotate: [0, 20, 0], translate: [2.0, 0.18, -0.75]}
  - {type: use, shape: bolt, translate: [-1.31, 0.3, 1.057]}
  - {type: use, shape: bolt, translate: [-1.92, 0.3, 0]}
  - {type: use, shape: bolt, translate: [-0.09, 0.3, -1.057]}
