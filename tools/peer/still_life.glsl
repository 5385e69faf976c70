// Thirty shapes on and around a table, each written out by hand.
float ball(vec3 p, float r) { return length(p) - r; }
float block(vec3 p, vec3 size, float r) {
    vec3 q = abs(p) - size + r;
    return length(max(q, 0.0)) + min(max(q.x, max(q.y, q.z)), 0.0) - r;
}
float ring(vec3 p, float r, float tube) { return length(vec2(length(p.xz) - r, p.y)) - tube; }
float rod(vec3 p, vec3 a, vec3 b, float r) {
    p -= a;
    b -= a;
    return length(p - b * clamp(dot(p, b) / dot(b, b), 0.0, 1.0)) - r;
}
float drum(vec3 p, float r, float height) {
    vec2 q = vec2(length(p.xz) - r, abs(p.y) - height);
    return length(max(q, 0.0)) + min(max(q.x, q.y), 0.0);
}
float melt(float a, float b, float k) {
    float h = clamp(0.5 + 0.5 * (b - a) / k, 0.0, 1.0);
    return mix(b, a, h) - k * h * (1.0 - h);
}
vec3 turned(vec3 p, float angle) {
    p.xz = mat2(cos(angle), sin(angle), -sin(angle), cos(angle)) * p.xz;
    return p;
}
vec2 nearer(vec2 a, vec2 b) { return a.x < b.x ? a : b; }

vec2 map(vec3 p) {
    float table = block(p - vec3(0, -0.1, 0), vec3(1.6, 0.05, 1.0), 0.03);
    table = min(table, rod(p, vec3(1.4, -0.15, 0.8), vec3(1.5, -1, 0.9), 0.05));
    table = min(table, rod(p, vec3(-1.4, -0.15, 0.8), vec3(-1.5, -1, 0.9), 0.05));
    table = min(table, rod(p, vec3(1.4, -0.15, -0.8), vec3(1.5, -1, -0.9), 0.05));
    table = min(table, rod(p, vec3(-1.4, -0.15, -0.8), vec3(-1.5, -1, -0.9), 0.05));
    vec2 found = vec2(table, 0);

    vec3 q = p - vec3(-0.7, 0.27, -0.3);
    float pot = melt(ball(q, 0.36), drum(q - vec3(0, -0.28, 0), 0.22, 0.04), 0.05);
    pot = melt(pot, rod(q, vec3(0.25, -0.05, 0), vec3(0.55, 0.25, 0), 0.045), 0.08);
    pot = melt(pot, ring((q - vec3(-0.4, 0.03, 0)).xzy, 0.17, 0.03), 0.04);
    pot = melt(pot, ball(q - vec3(0, 0.41, 0), 0.055), 0.03);
    pot = min(pot, ring(q - vec3(0, 0.3, 0), 0.2, 0.015));
    found = nearer(found, vec2(pot, 1));

    q = p - vec3(-0.9, 0.1, 0.55);
    float cup = max(drum(q, 0.13, 0.11) - 0.01, -drum(q - vec3(0, 0.04, 0), 0.12, 0.12));
    cup = melt(cup, ring((q - vec3(0.19, 0, 0)).xzy, 0.055, 0.014), 0.01);
    cup = min(cup, drum(q - vec3(0, -0.13, 0), 0.25, 0.005) - 0.01);
    found = nearer(found, vec2(cup, 1));

    q = p - vec3(0.35, 0.4, 0.35);
    float bowl = max(abs(ball(q, 0.44)) - 0.012, q.y + 0.18);
    bowl = min(bowl, ring(q - vec3(0, -0.18, 0), 0.4, 0.02));
    found = nearer(found, vec2(bowl, 2));
    float fruit = ball(q - vec3(0.15, -0.18, 0.08), 0.15);
    fruit = min(fruit, ball(q - vec3(-0.15, -0.19, 0.1), 0.14));
    fruit = min(fruit, melt(ball(q - vec3(0, -0.16, -0.16), 0.14), ball(q - vec3(0, 0.04, -0.18), 0.07), 0.12));
    found = nearer(found, vec2(fruit, 3));

    q = p - vec3(0.3, 0, -0.55);
    float bottle = melt(drum(q - vec3(0, 0.28, 0), 0.12, 0.3) - 0.03, rod(q, vec3(0, 0.6, 0), vec3(0, 0.95, 0), 0.04), 0.15);
    bottle = min(bottle, ring(q - vec3(0, 0.94, 0), 0.04, 0.018));
    found = nearer(found, vec2(bottle, 4));

    q = p - vec3(1.15, 0, -0.35);
    float books = block(turned(q, 0.3), vec3(0.3, 0.05, 0.4), 0.01);
    books = min(books, block(turned(q - vec3(0, 0.09, 0), -0.1), vec3(0.26, 0.04, 0.35), 0.01));
    books = min(books, drum(q - vec3(0, 0.35, 0), 0.045, 0.22));
    books = min(books, ring(q - vec3(0, 0.15, 0), 0.08, 0.025));
    found = nearer(found, vec2(books, 5));

    found = nearer(found, vec2(rod(p, vec3(0.9, -0.03, 0.75), vec3(1.35, -0.03, 0.45), 0.02), 5));
    return nearer(found, vec2(ball(p - vec3(-0.3, 0.06, 0.7), 0.11), 3));
}
