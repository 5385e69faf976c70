// Star-and-cross tiles. Every edge is a plain `if`: the renderer does the anti-aliasing.

float hash(vec2 cell) {
    uvec2 bits = uvec2(ivec2(cell)) * uvec2(0x9e3779b1u, 0x85ebca77u);
    return float((bits.x ^ bits.y ^ bits.x >> 15) * 0x9e3779b1u >> 8) / 16777216.0;
}

// 1 on the outline of two squares, one turned by 45 degrees, whose corners reach to 1/2.
float star(vec2 p) {
    p = abs(p);
    return min(max(p.x, p.y) * sqrt(8.0), (p.x + p.y) * 2.0);
}

vec3 pattern(vec2 uv) {
    const vec3 ivory = vec3(0.78, 0.72, 0.6), cobalt = vec3(0.015, 0.06, 0.22);
    const vec3 teal = vec3(0.02, 0.26, 0.27), ochre = vec3(0.7, 0.33, 0.05);
    vec2 p = uv - round(uv);
    float size = star(p), glaze = 0.8 + 0.4 * hash(round(uv));
    if (abs(size - 1.0) < 0.07) return ivory;
    if (size > 1.0) return length(abs(p) - 0.5) < 0.045 ? ochre : teal * (0.8 + 0.4 * hash(floor(uv) + 99.0));
    float inner = star(mat2(0.92388, 0.38268, -0.38268, 0.92388) * p);
    if (inner > 0.62) return cobalt * glaze;
    return inner > 0.5 || length(p) < 0.06 ? ivory : ochre * glaze;
}
