#include "render/integrator/direct_lighting.lanes.h"

#include "render/light/lamp.lanes.h"
#include "render/light/sky.lanes.h"
#include "render/shadow/ambient_occlusion.lanes.h"
#include "render/shadow/sphere_shadow.lanes.h"

ISOMARCH_LANES_BEGIN
namespace {

// A highlight below this share of its lamp's light is not worth a shadow ray.
constexpr float kFaintestHighlight = 1e-4f;

// Evaluates a lamp's highlight with specular anti-aliasing (Kaplanyan et al. 2016). The GGX lobe is widened by the
// lamp's size and by the change of the normal across the pixel, so that one sample resolves it. Neither of those has
// GGX's long tail, so their share of the lobe is a Gaussian.
HWY_INLINE Float highlight(const Bsdf& bsdf, const Rays& rays, const Vec3& toward, float softness, int i) {
  const Vec3 normal = load(bsdf.normal, i);
  const Vec3 wo = -load(rays.direction, i);
  const Vec3 dndx = load(bsdf.dndx, i);
  const Vec3 dndy = load(bsdf.dndy, i);
  const Float own = square(load(bsdf.alpha, i));
  const Float pixel = 0.25f * (dot(dndx, dndx) + dot(dndy, dndy) + square(load(rays.spread, i)));
  const Float variance = own + min(pixel + softness * softness / 32, 0.25f) + kLeastAlpha * kLeastAlpha;
  const Float alpha = min(sqrt(variance), 1.0f);
  const Float tilt = squared_tilt(normal, wo, toward);
  const Float distribution = mix(exp(-tilt / variance) / (kPi * variance), ggx_d(tilt, alpha), own / variance);
  return kPi * reflection_pdf(distribution, dot(normal, wo), alpha) * smith_g1(dot(normal, toward), alpha) /
         load(bsdf.albedo, i);
}

void find_shadows(Workspaces& spaces, Workspace& work, const Surface& surface, const ShadowRays& rays,
                  Floats& visibility) {
  const bool closed_forms = spaces.casters && &work == &spaces.whole;
  find_visibility(closed_forms ? *spaces.casters : work, surface, rays, visibility);
  if (closed_forms) shade_by_spheres(spaces.view, surface, rays, visibility);
}

// `matte` are the lanes that need the diffuse sum.
void add_lamp(Workspaces& spaces, Workspace& work, const Lamp& lamp, const Interaction& at, const Bsdf* bsdf,
              LaneSet matte, Lighting& lighting) {
  const Surface& surface = at.surface;
  const LaneSet glossy = bsdf != nullptr ? at.material.glossy & ~bsdf->glass_from_within : 0;
  ShadowRays rays;
  rays.softness = {lamp.softness, lamp.room};
  rays.lanes = 0;
  Points radiance;
  Floats diffuse;
  Floats shine;
  for (int i = 0; i < kPacketSize; i += kLanes) {
    const Incidence light = incidence(lamp, load(surface.patch.position, i));
    const Float cosine = dot(load(at.material.normal(surface), i), light.direction);
    Mask wanted = load(matte, i);
    if (glossy != 0) {
      store(select(load(glossy, i), highlight(*bsdf, at.rays, light.direction, lamp.softness, i), 0.0f), shine, i);
      wanted |= load(shine, i) > kFaintestHighlight;
    }
    wanted &= cosine > 0.0f;
    if (!lamp.distant) wanted &= largest(light.radiance) > 0.0f;
    if (lamp.shadows && at.material.bumped != 0) wanted &= dot(load(surface.patch.normal, i), light.direction) > 0.0f;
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

void add_environment_light(Workspace& work, const EnvironmentLight& light_around, const Interaction& at,
                           const Bsdf* bsdf, LaneSet lanes, Lighting& lighting) {
  Floats unoccluded;
  const bool occluded = light_around.reach > 0 && lanes != 0;
  if (occluded) find_ambient_occlusion(work, at.surface, lanes, light_around.reach, unoccluded);
  const bool from_sky = light_around.sky != vec3(0);
  for (const int i : vectors_in(lanes)) {
    Vec3 light = light_around.uniform;
    if (from_sky)
      light += sky_irradiance(work.scene.sky->prefiltered, load(at.material.normal(at.surface), i)) * light_around.sky;
    if (occluded) {
      const Float open = select(load(lanes, i), load(unoccluded, i), 1.0f);
      light = light * open;
      if (bsdf != nullptr) store(min(load(lighting.unoccluded, i), open), lighting.unoccluded, i);
    }
    store(load(lighting.diffuse, i) + light, lighting.diffuse, i);
  }
}

}  // namespace

void gather_light(Workspaces& spaces, const Interaction& at, const Bsdf* bsdf, Lighting& lighting) {
  Workspace& work = *at.work;
  LaneSet matte = at.surface.lanes;
  LaneSet rough = 0;  // these reflect the sky without a ray, and so need ambient occlusion
  fill(lighting.diffuse, vec3(0));
  if (bsdf != nullptr) {
    fill(lighting.highlight, vec3(0));
    fill(lighting.unoccluded, 1);
    for (const int i : vectors_in(at.material.glossy)) {
      matte &= ~(lanes_of(largest(abs(load(bsdf->diffuse, i))) == 0.0f, i) & at.material.glossy);
      rough |= lanes_of(load(bsdf->alpha, i) > 0.05f, i) & at.material.glossy & ~bsdf->glass_from_within;
    }
  }
  for (const Lamp& lamp : work.view.lights.lamps) add_lamp(spaces, work, lamp, at, bsdf, matte, lighting);
  for (const EnvironmentLight& light_around : work.view.lights.environment)
    add_environment_light(work, light_around, at, bsdf, matte | rough, lighting);
}

ISOMARCH_LANES_END
