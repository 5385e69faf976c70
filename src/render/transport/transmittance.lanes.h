// What happens to light on its way along a ray: glass absorbs it, and fog and clouds veil it.
#pragma once

#include "math/elementary.lanes.h"
#include "render/transport/interaction.lanes.h"

ISOMARCH_LANES_BEGIN

// The Beer-Lambert law.
HWY_INLINE Vec3 glass_transmittance(const Vec3& absorption, Float length) {
  return {exp(-absorption.x * length), exp(-absorption.y * length), exp(-absorption.z * length)};
}

// The radiance that reaches a ray's origin is `light` + `transmittance` x the radiance at its end.
struct Veil {
  Points light, transmittance;
  Floats air_transmittance;  // of the fog and the clouds alone, which are what cover a transparent background
};

// Fog lies only on the `foggy` rays, and never within glass. Returns false, and leaves `veil` alone, when nothing lies
// along any ray.
bool cross_medium(Workspaces& spaces, const Interaction& at, LaneSet foggy, Veil& veil);

// Applies the exposure, and makes the result finite and small enough to sum, even if the light has overflowed or is
// NaN.
HWY_INLINE Vec3 exposed(const CompiledScene& scene, const Vec3& light) {
  const auto bounded = [&](Float value) HWY_ATTR {
    const Float scaled = value * scene.exposure;
    return select(scaled > -1e30f, min(scaled, 1e30f), 0.0f);
  };
  return {bounded(light.x), bounded(light.y), bounded(light.z)};
}

ISOMARCH_LANES_END
