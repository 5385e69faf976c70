// The fog and clouds between the start of a ray and its end.
#pragma once

#include "render/march/march.lanes.h"

ISOMARCH_LANES_BEGIN

// The radiance that reaches a ray's origin is `light` + `transmittance` x the radiance at its end.
struct Air {
  Points light;
  Floats transmittance;
};

// For each unit of length.
Float fog_density(const View& view, const Vec3& point);

// What the fog fades to along a direction, apart from the lights that it scatters.
Vec3 fog_color(const View& view, const Vec3& direction);

// The optical depth of `length` of the fog.
Float fog_depth(const View& view, const Vec3& origin, const Vec3& direction, Float length);

// The share of light that passes through it. Here and in cross_air, `path` leaves out the clouds and the fog's
// scattering share, in which it samples collisions instead: see free_path.lanes.h.
Float fog_transmittance(const View& view, const Vec3& origin, const Vec3& direction, Float length);

// Fog lies on the `foggy` rays only. Returns false, and leaves `air` alone, when the air is clear.
bool cross_air(Workspace& work, const Rays& rays, const Hits& hits, LaneSet foggy, Air& air);

ISOMARCH_LANES_END
