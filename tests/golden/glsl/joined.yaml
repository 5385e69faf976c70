# From the left: a steep field blended with a box, an endless one cut by its bounds, and copies of one that reads a channel.
image: {width: 200, height: 90}
camera: {position: [0, 3, 7], target: [0, 0.6, 0], fov: 25}
background: [0.5, 0.65, 0.9]
lights:
  - {type: sun, direction: [-0.5, 0.7, 0.5]}
  - {type: ambient, color: 0.2}
objects:
  - {type: plane}
  - type: union
    smooth: 0.3
    translate: [-2.2, 0.3, 0]
    children:
      - {type: box, size: [1.3, 0.6, 1.3], material: {color: [0.2, 0.4, 0.8]}}
      - type: glsl
        code: "float map(vec3 p) { return 3.0 * (length(p) - 0.5 + 0.06 * sin(18.0 * p.y)); }"
        translate: [0, 0.75, 0]
        material: {color: [0.8, 0.35, 0.2]}
  - type: glsl
    code: "float map(vec3 p) { p = abs(fract(p * 2.0 + 0.5) - 0.5); p = max(p, p.yzx); return min(p.x, min(p.y, p.z)) / 2.0 - 0.06; }"
    bounds: 1.4
    rotate: [0, 30, 0]
    translate: [0, 0.7, 0]
    material: {color: {type: glsl, code: "vec3 tint(vec3 p) { return 0.5 + 0.6 * p; }"}}
  - type: repeat
    spacing: [0, 0.7, 0]
    count: [1, 2, 1]
    translate: [2.2, 0.65, 0]
    child:
      type: glsl
      code: "float map(vec3 p) { return length(vec2(length(p.xz) - 0.5, p.y)) - 0.1 - 0.25 * texture(iChannel0, p).r; }"
      channels: {iChannel0: {type: noise, size: 0.25}}
