#include "render/air.lanes.h"

#include "math/elementary.lanes.h"

ISOMARCH_LANES_BEGIN

Float fog_transmittance(const Stage& stage, const Vec3& origin, const Vec3& direction, Float length) {
  const Fog& fog = stage.world.fog;
  // The integral is taken from the lower end, where the fog is thickest, so that nothing overflows.
  const Float rise = direction.y * length;
  const Float lowest = origin.y + min(rise, 0.0f) + static_cast<float>(stage.origin.y);
  const Float thinning = fog.falloff * abs(rise);
  const Float mean = select(thinning > 0.01f, (1.0f - exp(-thinning)) / thinning, 1.0f - 0.5f * thinning);
  return exp(-(exp(min(-fog.falloff * lowest, 40.0f)) * mean * length) * fog.density);
}

bool cross_air(Workspace& work, const Rays& rays, const Hits& hits, LaneSet foggy, Air& air) {
  const Stage& stage = work.stage;
  if (stage.world.fog.density == 0) return false;
  for (int i = 0; i < kPacketSize; i += kLanes) {
    const Float through = fog_transmittance(stage, load(rays.origin, i), load(rays.direction, i), load(hits.t, i));
    const Float transmittance = select(load(foggy, i), through, 1.0f);
    store(transmittance, air.transmittance, i);
    store(Vec3(stage.world.fog.color) * (1.0f - transmittance), air.light, i);
  }
  return true;
}

Vec3 glass_transmittance(const Vec3& absorption, Float length) {
  const Vec3 depth = max(absorption, 0.0f) * length;
  return {exp(-depth.x), exp(-depth.y), exp(-depth.z)};
}

ISOMARCH_LANES_END
