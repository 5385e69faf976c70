#include "render/lighting.lanes.h"

#include "render/lamp.lanes.h"
#include "render/occlusion.lanes.h"
#include "render/sky.lanes.h"
#include "render/sphere_shadow.lanes.h"

ISOMARCH_LANES_BEGIN
namespace {

// A highlight below this share of its lamp's light is not worth a shadow ray.
constexpr float kFaintestHighlight = 1e-4f;

// The GGX lobe, widened by the lamp's size and by the turn of the normal across the pixel (Kaplanyan et al. 2016), so
// that one sample resolves it. Neither has GGX's long tail, so their share of the lobe is a Gaussian.
HWY_INLINE Float highlight(const Lobes& lobes, const Rays& rays, const Vec3& toward, float softness, int i) {
  const Vec3 normal = load(lobes.normal, i);
  const Vec3 view = -load(rays.direction, i);
  const Vec3 dndx = load(lobes.dndx, i);
  const Vec3 dndy = load(lobes.dndy, i);
  const Float own = square(load(lobes.alpha, i));
  const Float pixel = 0.25f * (dot(dndx, dndx) + dot(dndy, dndy) + square(load(rays.spread, i)));
  const Float variance = own + min(pixel + softness * softness / 32, 0.25f) + kLeastAlpha * kLeastAlpha;
  const Float alpha = min(sqrt(variance), 1.0f);
  const Float tilt = squared_tilt(normal, view, toward);
  const Float facets = mix(exp(-tilt / variance) / (kPi * variance), facet_density(tilt, alpha), own / variance);
  return kPi * reflection_density(facets, dot(normal, view), alpha) * unmasked(dot(normal, toward), alpha) /
         load(lobes.albedo, i);
}

void find_shadows(Workspaces& spaces, Workspace& work, const Surface& surface, const ShadowRays& rays,
                  Floats& visibility) {
  const bool closed_forms = spaces.casters && &work == &spaces.whole;
  find_visibility(closed_forms ? *spaces.casters : work, surface, rays, visibility);
  if (closed_forms) shade_by_spheres(spaces.stage, surface, rays, visibility);
}

// `matte` are the lanes that need the diffuse sum.
void add_lamp(Workspaces& spaces, Workspace& work, const Lamp& lamp, const Trace& at, const Lobes* lobes, LaneSet matte,
              Lighting& lighting) {
  const Surface& surface = at.surface;
  const LaneSet glossy = lobes != nullptr ? at.finish.glossy & ~lobes->glass_from_within : 0;
  ShadowRays rays;
  rays.softness = {lamp.softness, lamp.room};
  rays.lanes = 0;
  Points radiance;
  Floats diffuse;
  Floats shine;
  for (int i = 0; i < kPacketSize; i += kLanes) {
    const Incidence light = incidence(lamp, load(surface.patch.position, i));
    const Float cosine = dot(load(at.finish.normal(surface), i), light.direction);
    Mask wanted = load(matte, i);
    if (glossy != 0) {
      store(select(load(glossy, i), highlight(*lobes, at.rays, light.direction, lamp.softness, i), 0.0f), shine, i);
      wanted |= load(shine, i) > kFaintestHighlight;
    }
    wanted &= cosine > 0.0f;
    if (!lamp.distant) wanted &= largest(light.radiance) > 0.0f;
    if (lamp.shadows && at.finish.in_relief != 0) wanted &= dot(load(surface.patch.normal, i), light.direction) > 0.0f;
    rays.lanes |= lanes_of(wanted, i);
    store(light.direction, rays.direction, i);
    store(light.distance, rays.length, i);
    if (!lamp.distant) store(light.radiance, radiance, i);
    store(cosine, diffuse, i);
  }
  if (rays.lanes == 0) return;

  Floats visibility;
  if (lamp.shadows) {
    find_shadows(spaces, work, surface, rays, visibility);
  } else {
    fill(visibility, 1);
  }
  for (const int i : vectors_in(rays.lanes)) {
    const Vec3 sent = lamp.distant ? Vec3(lamp.radiance) : load(radiance, i);
    const Vec3 arriving = sent * select(load(rays.lanes, i), load(visibility, i), 0.0f);
    store(fma(arriving, load(diffuse, i), load(lighting.diffuse, i)), lighting.diffuse, i);
    if (glossy != 0) store(fma(arriving, load(shine, i), load(lighting.highlight, i)), lighting.highlight, i);
  }
}

void add_dome(Workspace& work, const Dome& dome, const Trace& at, const Lobes* lobes, LaneSet lanes,
              Lighting& lighting) {
  Floats openness;
  const bool occluded = dome.reach > 0 && lanes != 0;
  if (occluded) find_openness(work, at.surface, lanes, dome.reach, openness);
  const bool from_sky = dome.sky != vec3(0);
  for (const int i : vectors_in(lanes)) {
    Vec3 light = dome.uniform;
    if (from_sky) light += diffuse_sky(work.stage.sky->blurred, load(at.finish.normal(at.surface), i)) * dome.sky;
    if (occluded) {
      const Float open = select(load(lanes, i), load(openness, i), 1.0f);
      light = light * open;
      if (lobes != nullptr) store(min(load(lighting.openness, i), open), lighting.openness, i);
    }
    store(load(lighting.diffuse, i) + light, lighting.diffuse, i);
  }
}

}  // namespace

void gather_light(Workspaces& spaces, Workspace& work, const Trace& at, const Lobes* lobes, Lighting& lighting) {
  LaneSet matte = at.surface.lanes;
  LaneSet rough = 0;  // these reflect the sky without a ray, and need to know how open they are to it
  fill(lighting.diffuse, vec3(0));
  if (lobes != nullptr) {
    fill(lighting.highlight, vec3(0));
    fill(lighting.openness, 1);
    for (const int i : vectors_in(at.finish.glossy)) {
      matte &= ~(lanes_of(largest(abs(load(lobes->diffuse, i))) == 0.0f, i) & at.finish.glossy);
      rough |= lanes_of(load(lobes->alpha, i) > 0.05f, i) & at.finish.glossy & ~lobes->glass_from_within;
    }
  }
  for (const Lamp& lamp : work.stage.lights.lamps) add_lamp(spaces, work, lamp, at, lobes, matte, lighting);
  for (const Dome& dome : work.stage.lights.domes) add_dome(work, dome, at, lobes, matte | rough, lighting);
}

ISOMARCH_LANES_END
