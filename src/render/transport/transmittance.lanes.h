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

// Makes light finite and small enough to sum, even if it has overflowed or is NaN.
HWY_INLINE Vec3 bounded(const Vec3& light) {
  const auto bound = [](Float value) HWY_ATTR { return select(value > -1e30f, min(value, 1e30f), 0.0f); };
  return {bound(light.x), bound(light.y), bound(light.z)};
}

HWY_INLINE Vec3 exposed(const CompiledScene& scene, const Vec3& light) { return bounded(light * scene.exposure); }

ISOMARCH_LANES_END
