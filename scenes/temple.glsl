// A round temple with twisted columns and a turning armillary sphere. It is a whole Shadertoy shader: isomarch takes
// `map` from it, and leaves the rest.

uniform float twist = 0.4;  // turns of each column from foot to head

const float TURN = 6.2831853;
const float STONE = 0.0, COPPER = 1.0, GOLD = 2.0, PORPHYRY = 3.0;

mat2 turn(float angle) { return mat2(cos(angle), sin(angle), -sin(angle), cos(angle)); }

float slab(vec2 p, vec2 size, float bevel) {
    p = abs(p) - size + bevel;
    return length(max(p, 0.0)) + min(max(p.x, p.y), 0.0) - bevel;
}

// The point as seen from the nearest of `count` copies around the origin: outward, then sideways.
vec2 around(float radius, float angle, float count) {
    angle = (fract(angle / TURN * count + 0.5) - 0.5) * TURN / count;
    return radius * vec2(cos(angle), sin(angle));
}

void keep(inout vec2 nearest, float d, float material) {
    if (d < nearest.x) nearest = vec2(d, material);
}

void column(inout vec2 nearest, vec3 p) {
    float r = length(p.xz);
    float flutes = cos(5.0 * (atan(p.z, p.x) + twist * TURN * p.y / 1.7));
    keep(nearest, max(r - 0.118 + 0.014 * p.y - 0.013 * flutes, abs(p.y - 0.85) - 0.8), PORPHYRY);
    // The capital is the base upside down.
    float y = 0.85 - abs(p.y - 0.85);
    keep(nearest, max(slab(p.xz, vec2(0.17), 0.01), abs(y - 0.025) - 0.025), STONE);
    keep(nearest, length(vec2(r - 0.125, y - 0.085)) - 0.036, STONE);
    keep(nearest, length(vec2(r - 0.118, y - 0.137)) - 0.017, GOLD);
}

float armillary(vec3 p) {
    float d = length(p) - 0.11;
    for (int i = 0; i < 4; i++) {
        p.xz *= turn(0.9 + 0.5 * iTime);
        p.xy *= turn(0.85);
        d = min(d, slab(vec2(length(p.xz) - 0.46 + 0.065 * float(i), p.y), vec2(0.008, 0.022), 0.006));
    }
    return d;
}

vec2 map(vec3 p) {
    float r = length(p.xz), angle = atan(p.z, p.x);
    vec2 nearest = vec2(1e9, STONE);
    for (float i = 0.0; i < 4.0; i++) {
        keep(nearest, slab(vec2(r, p.y - 0.045 - 0.09 * i), vec2(2.3 - 0.19 * i, 0.045), 0.012), STONE);
    }
    p.y -= 0.36;

    vec2 bay = around(r, angle, 12.0);
    column(nearest, vec3(bay.x - 1.42, p.y, bay.y));
    keep(nearest, slab(vec2(r + 0.04 * sin(p.y * 9.0), p.y - 0.2), vec2(0.17, 0.2), 0.01), STONE);
    keep(nearest, slab(vec2(r, p.y - 0.41), vec2(0.26, 0.025), 0.015), STONE);
    keep(nearest, armillary(p - vec3(0, 0.91, 0)), GOLD);
    p.y -= 1.7;

    // The beam, a row of teeth, and the cornice.
    keep(nearest, slab(vec2(r - 1.42, p.y - 0.15), vec2(0.14, 0.15), 0.008), STONE);
    keep(nearest, length(vec2(r - 1.56, p.y - 0.1)) - 0.012, GOLD);
    vec2 tooth = around(r, angle, 96.0);
    keep(nearest, max(slab(vec2(tooth.x - 1.57, tooth.y), vec2(0.05, 0.028), 0.004), abs(p.y - 0.26) - 0.04), STONE);
    keep(nearest, slab(vec2(r - 1.47, p.y - 0.33), vec2(0.23, 0.035), 0.02), STONE);
    keep(nearest, length(vec3(bay.x - 1.6, p.y - 0.42, bay.y)) - 0.06, GOLD);

    // A ribbed dome, and its finial.
    float dome = length(vec2(r, p.y + 0.1)) - 1.52;
    keep(nearest, max(abs(dome + 0.03) - 0.03, 0.33 - p.y), COPPER);
    keep(nearest, max(length(vec2(dome, around(r, angle, 24.0).y)) - 0.022, 0.33 - p.y), COPPER);
    keep(nearest, length(vec2(r - 0.12, p.y - 1.44)) - 0.05, GOLD);
    keep(nearest, length(vec2(r, p.y - 1.56)) - 0.1, GOLD);
    keep(nearest, max(r - 0.07 * (2.0 - p.y), abs(p.y - 1.75) - 0.24), GOLD);
    return nearest;
}

void mainImage(out vec4 color, in vec2 pixel) {
    vec3 eye = vec3(0, 2, 9), ray = normalize(vec3((2.0 * pixel - iResolution.xy) / iResolution.y, -3.5));
    float t = 0.0;
    for (int i = 0; i < 200 && t < 20.0; i++) t += 0.7 * map(eye + t * ray).x;
    vec3 p = eye + t * ray, normal = normalize(cross(dFdx(p), dFdy(p)));
    color = vec4(t < 20.0 ? vec3(0.5 + 0.5 * dot(normal, vec3(-0.5, 0.6, 0.6))) : vec3(0.6, 0.7, 0.9), 1);
}
