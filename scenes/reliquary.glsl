// A cage cut by a ball from an Apollonian packing, in Fragmentarium's style: the sliders give the uniforms their values.
#define providesInit
#group Reliquary
uniform float Inversion; slider[1,1.22,1.5]
uniform int Iterations; slider[1,7,12]
uniform vec3 Tilt; slider[(-180,-180,-180),(0,20,0),(180,180,180)]

mat3 frame;

void init() {
    vec3 c = cos(radians(Tilt)), s = sin(radians(Tilt));
    frame = mat3(1, 0, 0, 0, c.x, s.x, 0, -s.x, c.x) * mat3(c.y, 0, -s.y, 0, 1, 0, s.y, 0, c.y) *
            mat3(c.z, s.z, 0, -s.z, c.z, 0, 0, 0, 1);
}

struct Surface {
    float distance;
    int material;
};

Surface DE(vec3 p) {
    p = frame * p;
    vec3 z = p + 1.0;
    float magnification = 1.0, closest = 1e9;
    for (int i = 0; i < Iterations; i++) {
        z = mod(z + 1.0, 2.0) - 1.0;
        float r2 = dot(z, z);
        closest = min(closest, r2);
        z *= Inversion / r2;
        magnification *= Inversion / r2;
    }
    // The three axes of the last cell, as wires, and all their images.
    float wires = 0.3 * (min(length(z.xy), min(length(z.yz), length(z.zx))) - 0.12) / magnification - 0.0008;
    Surface lace = Surface(max(wires, length(p) - 1.35), closest < 0.25 ? 0 : 1);
    float jewel = length(p) - 0.42;
    return jewel < lace.distance ? Surface(jewel, 2) : lace;
}
