#include "render/integrator/direct_lighting.lanes.h"

#include "render/integrator/direct_rectangle.lanes.h"
#include "render/integrator/highlight.lanes.h"
#include "render/light/lamp.lanes.h"
#include "render/light/sky.lanes.h"
#include "render/shadow/ambient_occlusion.lanes.h"

ISOMARCH_LANES_BEGIN
namespace {

// A highlight below this share of its lamp's light is not worth a shadow ray.
constexpr float kFaintestHighlight = 1e-4f;

// `matte` are the lanes that need the diffuse sum.
void add_lamp(Workspaces& spaces, const Lamp& lamp, const Interaction& at, const Bsdf* bsdf, LaneSet matte,
              Lighting& lighting) {
  const Surface& surface = at.surface;
  const LaneSet glossy = bsdf != nullptr ? at.material.glossy & ~bsdf->glass_from_within : 0;
  if (lamp.rectangle) return add_rectangle(spaces, lamp, at, bsdf, matte, glossy, lighting);
  ShadowRays rays;
  rays.softness.room = lamp.room;
  rays.lanes = 0;
  Points radiance;
  Floats diffuse;
  Floats shine;
  for (int i = 0; i < kPacketSize; i += kLanes) {
    const Incidence light = incidence(lamp, load(surface.patch.position, i));
    const Float cosine = dot(load(at.material.normal(surface), i), light.direction);
    Mask wanted = load(matte, i);
    if (glossy != 0) {
      store(select(load(glossy, i), Highlight(*bsdf, at.rays, lamp.softness, i).short_tailed(light.direction), 0.0f),
            shine, i);
      if (lamp.in_background) store(load(shine, i) * prefiltered_share(load(bsdf->alpha, i)), shine, i);
      wanted |= load(shine, i) > kFaintestHighlight;
    }
    wanted &= cosine > 0.0f;
    if (!lamp.distant) wanted &= largest(light.radiance) > 0.0f;
    const Float rise = at.material.bumped != 0 ? dot(load(surface.patch.normal, i), light.direction) : cosine;
    if (lamp.shadows) wanted &= rise > 0.0f;
    store(clamp(rise, lamp.least_softness, lamp.softness), rays.softness.rate, i);
    rays.lanes |= lanes_of(wanted, i);
    store(light.direction, rays.direction, i);
    store(light.distance, rays.length, i);
    if (!lamp.distant) store(light.radiance, radiance, i);
    store(cosine, diffuse, i);
  }
  if (rays.lanes == 0) return;

  Shadows shadows;
  const bool shadowed = lamp.shadows && lighting.occluders != nullptr;
  if (shadowed) find_shadows(spaces, *lighting.occluders, at, rays, shadows);
  for (const int i : vectors_in(rays.lanes)) {
    const Vec3 sent = lamp.distant ? Vec3(lamp.radiance) : load(radiance, i);
    const Vec3 visible = select(load(rays.lanes, i), shadowed ? shadows.visibility(i) : vec3(1), vec3(0));
    const Vec3 arriving = sent * visible;
    store(fma(arriving, load(diffuse, i), load(lighting.diffuse, i)), lighting.diffuse, i);
    if (glossy == 0) continue;
    const Vec3 mirrored = lamp.in_background ? Vec3(*lamp.in_background) * visible : arriving;
    store(fma(mirrored, load(shine, i), load(lighting.highlight, i)), lighting.highlight, i);
  }
}

void add_environment_light(Workspaces& spaces, const EnvironmentLight& light_around, const Interaction& at,
                           const Bsdf* bsdf, LaneSet lanes, Lighting& lighting) {
  Floats unoccluded;
  const bool occluded = light_around.reach > 0 && lanes != 0 && lighting.occluders != nullptr;
  if (occluded) {
    // Glass lets the light from all around through, and so does not occlude.
    find_ambient_occlusion(spaces.of(lighting.occluders->opaque), at.surface, lanes, light_around.reach, lighting.turns,
                           unoccluded);
  }
  const bool from_sky = light_around.sky != vec3(0);
  for (const int i : vectors_in(lanes)) {
    Vec3 light = light_around.uniform;
    if (from_sky)
      light +=
          sky_irradiance(spaces.scene.sky->prefiltered, load(at.material.normal(at.surface), i)) * light_around.sky;
    if (occluded) {
      const Float open = select(load(lanes, i), load(unoccluded, i), 1.0f);
      light = light * open;
      if (bsdf != nullptr) store(min(load(lighting.unoccluded, i), open), lighting.unoccluded, i);
    }
    store(load(lighting.diffuse, i) + light, lighting.diffuse, i);
  }
}

}  // namespace

Vec3 lamps_beyond_glass(const View& view, const Interaction& at, Float alpha, int i) {
  Vec3 sum = vec3(0);
  for (const Lamp& lamp : view.lights.lamps) {
    if (lamp.in_background) {
      // The prefiltered sky lacks this sun, so it is put back through the same lobe.
      const Float cosine = saturate(dot(load(at.rays.direction, i), lamp.direction));
      const Float width = clamp(length(Vec2(alpha, 0.18f * lamp.softness)), PrefilteredSky::kSharpestAlpha, 1.0f);
      // The last factor is a fit that makes up for the part of a wide lobe that is cut off.
      const Float lobe =
          0.25f * kPi * cosine * ggx_d(0.5f - 0.5f * cosine, width) * (1.0f + 3.0f * width * sqrt(width));
      sum = fma(*lamp.in_background, select(load(at.hits.lanes, i), 0.0f, lobe * prefiltered_share(alpha)), sum);
    }
    if (!lamp.rectangle) continue;
    const Float blur = length(
        Vec2(2.0f * alpha, max(length(load(at.rays.dx.direction, i)), length(load(at.rays.dy.direction, i))) * 0.5f));
    const Float share = blurred_rectangle(lamp, load(at.rays.origin, i), load(at.rays.direction, i),
                                          clamp(blur, kLeastAlpha, 1.0f), load(at.hits.t, i));
    sum = fma(lamp.radiance, share, sum);
  }
  return sum;
}

void gather_light(Workspaces& spaces, const Interaction& at, const Bsdf* bsdf, Lighting& lighting) {
  lighting.occluders = &spaces.scene.subsets.occluders;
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
  for (const Lamp& lamp : spaces.view.lights.lamps) add_lamp(spaces, lamp, at, bsdf, matte, lighting);
  for (const EnvironmentLight& light_around : spaces.view.lights.environment)
    add_environment_light(spaces, light_around, at, bsdf, matte | rough, lighting);
}

void gather_diffuse_light(Workspaces& spaces, const Interaction& at, LaneSet lanes, const Occluders* occluders,
                          bool sampled, Lighting& lighting) {
  lighting.occluders = occluders;
  fill(lighting.diffuse, vec3(0));
  for (const Lamp& lamp : spaces.view.lights.lamps) {
    if (!(sampled && lamp.rectangle && lamp.shadows)) add_lamp(spaces, lamp, at, nullptr, lanes, lighting);
  }
  if (sampled) return;
  for (const EnvironmentLight& light : spaces.view.lights.environment) {
    add_environment_light(spaces, light, at, nullptr, lanes, lighting);
  }
}

ISOMARCH_LANES_END
