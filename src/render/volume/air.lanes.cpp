#include "render/volume/air.lanes.h"

#include "math/elementary.lanes.h"
#include "render/light/atmosphere.lanes.h"
#include "render/light/sky.lanes.h"
#include "render/volume/cloud_march.lanes.h"
#include "render/volume/shafts.lanes.h"

ISOMARCH_LANES_BEGIN
namespace {

// The ambient and sky lights that the fog scatters into a ray. Nothing shades them.
Vec3 scattered_environment(const View& view, const Vec3& direction) {
  const EnvironmentLight environment = view.lights.total_environment();
  if (environment.sky == vec3(0)) return environment.uniform;
  // The two sides are weighed so that the mean cosine is the phase function's. A cosine lobe's is 2 / 3.
  const PrefilteredSky& sky = view.scene.sky->prefiltered;
  const Float onward = saturate(0.5f + 0.75f * view.scene.world.fog.anisotropy);
  return mix(sky_irradiance(sky, -direction), sky_irradiance(sky, direction), onward) * environment.sky +
         environment.uniform;
}

}  // namespace

Float fog_density(const View& view, const Vec3& point) {
  const Fog& fog = view.scene.world.fog;
  return exp(min(-fog.falloff * (point.y + static_cast<float>(view.scene.origin.y)), 40.0f)) * fog.density;
}

Vec3 fog_color(const View& view, const Vec3& direction) {
  const World& world = view.scene.world;
  return world.fog.follows_sky ? airlight(*world.background.sky_view, direction) : Vec3(world.fog.color);
}

Float fog_depth(const View& view, const Vec3& origin, const Vec3& direction, Float length) {
  const Fog& fog = view.scene.world.fog;
  // The integral is taken from the lower end, where the fog is thickest, so that nothing overflows.
  const Float rise = direction.y * length;
  const Vec3 lowest(origin.x, origin.y + min(rise, 0.0f), origin.z);
  const Float thinning = fog.falloff * abs(rise);
  const Float mean = select(thinning > 0.01f, (1.0f - exp(-thinning)) / thinning, 1.0f - 0.5f * thinning);
  return fog_density(view, lowest) * (mean * length);
}

Float fog_transmittance(const View& view, const Vec3& origin, const Vec3& direction, Float length) {
  const float veiling = view.scene.traces_paths() ? 1 - view.scene.world.fog.scattering : 1;
  return exp(-veiling * fog_depth(view, origin, direction, length));
}

bool cross_air(Workspace& work, const Rays& rays, const Hits& hits, LaneSet foggy, Air& air) {
  const View& view = work.view;
  const bool cloudy = !view.clouds.empty() && !view.scene.traces_paths();
  if (view.scene.world.fog.density == 0 && !cloudy) return false;
  CloudLight clouds;
  if (cloudy) march_clouds(work, rays, hits.t, clouds);
  const Fog& fog = view.scene.world.fog;
  const bool has_shafts = fog.density > 0 && fog.scattering > 0 && !view.scene.traces_paths();
  for (int i = 0; i < kPacketSize; i += kLanes) {
    const Vec3 origin = load(rays.origin, i);
    const Vec3 direction = load(rays.direction, i);
    Float transmittance = select(load(foggy, i), fog_transmittance(view, origin, direction, load(hits.t, i)), 1.0f);
    Vec3 color = fog_color(view, direction);
    if (has_shafts) color = mix(color, scattered_environment(view, direction), fog.scattering);
    Vec3 light = color * (1.0f - transmittance);
    if (cloudy) {
      // The cloud hides a share of the view, and is itself seen through the fog before it.
      const Float open = load(clouds.transmittance, i);
      const Float clear = fog_transmittance(view, origin, direction, load(clouds.t, i));
      light = fma(light, open, mix(color * (1.0f - open), load(clouds.light, i), clear));
      transmittance *= open;
    }
    if (has_shafts && any(load(foggy, i))) {
      const FogRay ray{origin,
                       direction,
                       load(hits.t, i),
                       load(rays.width, i),
                       load(rays.spread, i),
                       cloudy ? load(clouds.t, i) : 0.0f,
                       cloudy ? load(clouds.transmittance, i) : 1.0f,
                       load(foggy, i)};
      light = fma(light_shafts(view, ray), fog.scattering, light);
    }
    store(transmittance, air.transmittance, i);
    store(light, air.light, i);
  }
  return true;
}

ISOMARCH_LANES_END
