#include "render/volume/air.lanes.h"

#include "math/elementary.lanes.h"
#include "render/volume/cloud_march.lanes.h"

ISOMARCH_LANES_BEGIN

Float fog_transmittance(const View& view, const Vec3& origin, const Vec3& direction, Float length) {
  const Fog& fog = view.scene.world.fog;
  // The integral is taken from the lower end, where the fog is thickest, so that nothing overflows.
  const Float rise = direction.y * length;
  const Float lowest = origin.y + min(rise, 0.0f) + static_cast<float>(view.scene.origin.y);
  const Float thinning = fog.falloff * abs(rise);
  const Float mean = select(thinning > 0.01f, (1.0f - exp(-thinning)) / thinning, 1.0f - 0.5f * thinning);
  return exp(-(exp(min(-fog.falloff * lowest, 40.0f)) * mean * length) * fog.density);
}

bool cross_air(Workspace& work, const Rays& rays, const Hits& hits, LaneSet foggy, Air& air) {
  const View& view = work.view;
  const bool cloudy = !view.clouds.empty();
  if (view.scene.world.fog.density == 0 && !cloudy) return false;
  CloudLight clouds;
  if (cloudy) march_clouds(work, rays, hits.t, clouds);
  const Vec3 fog_color(view.scene.world.fog.color);
  for (int i = 0; i < kPacketSize; i += kLanes) {
    const Vec3 origin = load(rays.origin, i);
    const Vec3 direction = load(rays.direction, i);
    Float transmittance = select(load(foggy, i), fog_transmittance(view, origin, direction, load(hits.t, i)), 1.0f);
    Vec3 light = fog_color * (1.0f - transmittance);
    if (cloudy) {
      // The cloud hides a share of the view, and is itself seen through the fog before it.
      const Float open = load(clouds.transmittance, i);
      const Float clear = fog_transmittance(view, origin, direction, load(clouds.t, i));
      light = fma(light, open, mix(fog_color * (1.0f - open), load(clouds.light, i), clear));
      transmittance *= open;
    }
    store(transmittance, air.transmittance, i);
    store(light, air.light, i);
  }
  return true;
}

ISOMARCH_LANES_END
