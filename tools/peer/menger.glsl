// A Menger sponge: each pass of the loop cuts three endless bars out of every cell, at a third of the last size.
float cube(vec3 p, float radius) {
    vec3 q = abs(p) - radius;
    return length(max(q, 0.0)) + min(max(q.x, max(q.y, q.z)), 0.0);
}

float map(vec3 p) {
    float d = cube(p, 1.0), cells = 1.0;
    for (int level = 0; level < 5; level++) {
        vec3 q = abs(mod(p * cells + 1.0, 2.0) - 1.0);
        vec3 bars = max(q, q.yzx);
        d = max(d, (1.0 / 3.0 - min(bars.x, min(bars.y, bars.z))) / cells);
        cells *= 3.0;
    }
    return d;
}
