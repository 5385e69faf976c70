// Tom Lowe's Mandelbox at scale -1.5: fold in a box, invert in a ball, scale, and add the point.
uniform float scale = -1.5;

float map(vec3 p) {
    p *= 2.0;
    vec3 z = p;
    float slope = 1.0;
    for (int i = 0; i < 14; i++) {
        z = clamp(z, -1.0, 1.0) * 2.0 - z;
        float r2 = dot(z, z);
        if (r2 > 1e4) break;
        float k = r2 < 0.25 ? 4.0 : r2 < 1.0 ? 1.0 / r2 : 1.0;
        z = scale * k * z + p;
        slope = slope * k * abs(scale) + 1.0;
    }
    return 0.5 * (length(z) / slope - 0.004);
}
