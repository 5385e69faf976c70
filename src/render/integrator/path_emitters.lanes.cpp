#include "render/integrator/path_emitters.lanes.h"

#include "render/integrator/path_lights.lanes.h"
#include "render/integrator/path_response.lanes.h"
#include "render/light/emitters.lanes.h"
#include "render/transport/spawn.lanes.h"
#include "render/transport/trace.lanes.h"
#include "render/transport/transmittance.lanes.h"
#include "render/volume/air.lanes.h"
#include "render/volume/cloud_march.lanes.h"
#include "render/volume/free_path.lanes.h"

ISOMARCH_LANES_BEGIN
namespace {

HWY_INLINE Mask shows_emission(const Interaction& at, int i) {
  return load(at.hits.lanes, i) & (largest(abs(load(at.material.emission, i))) > 0.0f);
}

// A caustic of a small shape would be a few very bright samples. So where a path from a diffuse surface leaves glass,
// its ray stands for a cone, as it does for lamps, and the shapes within that are sampled. The ray's own emission is
// weighted against those samples as if it had this pdf, so a shape that looks large stays sharp. No light is lost.
constexpr float kCausticPdf = 1 / (kPi * kCausticSine * kCausticSine);

HWY_INLINE Mask is_caustic(const Paths& paths, const Medium& medium, int i) {
  return (load(paths.source, i) == kFromGlass) & (load(paths.diffused, i) > 0.0f) &
         (load(medium.kind, i) == Medium::kOpenAir);
}

// The density of that cone.
HWY_INLINE Float caustic_cone(const Vec3& axis, const Vec3& direction) {
  return kCausticPdf * max(dot(axis, direction), 0.0f) *
         caustic_falloff(length(cross(axis, direction)) * (1 / kCausticSine));
}

// The hits that never crossed a surface which can be crossed, because their rays only came within a tolerance of it.
// They give no light, or each shape would be a little too bright, and those outside its proxies would be fireflies.
LaneSet near_misses(const Interaction& at) {
  LaneSet lanes = 0;
  for (const Owners::Owner& owner : at.surface.owners) {
    if (owner.part->instruction->zero == Zero::crossed) lanes |= owner.lanes;
  }
  return lanes & at.hits.skimming;
}

// Aims a ray from each hit at a glowing shape, where its light would be passed on.
void aim_at_emitters(const Emitters& emitters, const Interaction& at, const Bsdf& bsdf, const Paths& paths,
                     const Onward& onward, Interaction& probe) {
  probe.rays = at.rays;
  probe.rays.lanes = 0;
  for (const int i : vectors_in(at.surface.lanes)) {
    const Mask caustic = is_caustic(onward.paths, onward.medium, i);
    const Vec3 origin = select(caustic, load(onward.rays.origin, i), load(at.surface.departure.origin, i));
    const Float choice = emitters.nodes.size() > 1 ? random_pair(paths, Dimension::emitter_choice, i).x : 0.0f;
    const EmitterSample sample = sample_emitters(emitters, origin, choice, random_pair(paths, Dimension::emitter, i));
    const Mask diffuses = largest(abs(load(bsdf.diffuse, i))) > 0.0f;
    const Mask reflects = (load(bsdf.alpha, i) >= kLeastSampledAlpha) & (largest(abs(load(bsdf.reflected, i))) > 0.0f);
    const Mask scatters = (diffuses | reflects) & (response_to(sample.direction, at, bsdf, i).cosine > 0.0f);
    const Mask in_cone = caustic_cone(load(onward.rays.direction, i), sample.direction) > 0.0f;
    const Mask wanted = load(at.surface.lanes, i) & sample.valid & ((caustic & in_cone) | (scatters & !caustic));
    probe.rays.lanes |= lanes_of(wanted, i);

    // The ray has the footprint of one from the BSDF, so that both see the same emission. It must start just where it
    // was aimed from, or it might miss a small proxy.
    spawn_path_rays(at, bsdf, {sample.direction, vec3(0), vec3(0)}, caustic, diffuses, load(bsdf.alpha, i), probe.rays,
                    probe.medium, i);
    store(select(wanted, origin, load(at.rays.origin, i)), probe.rays.origin, i);
    store(sample.direction, probe.rays.direction, i);
  }
}

}  // namespace

void find_unsampled_emission(const View& view, const Interaction& at, const Paths& paths, Points& light) {
  light = at.material.emission;
  if (view.scene.emitters.empty()) return;
  for (const int i : vectors_in(at.hits.lanes)) {
    const Mask caustic = is_caustic(paths, at.medium, i);
    const Mask shared = shows_emission(at, i) & (was_sampled_toward_lights(paths, i) | caustic);
    if (!any(shared)) continue;
    const Float pdf = emitters_pdf(view.scene.emitters, load(at.rays.origin, i), load(at.rays.direction, i), shared);
    const Float weight = power_heuristic(select(caustic, kCausticPdf, load(paths.pdf, i)), pdf);
    const Mask missed = load(near_misses(at), i);
    store(load(light, i) * select(shared, select(missed, 0.0f, weight), 1.0f), light, i);
  }
}

void add_emitter_light(Workspaces& spaces, const Interaction& at, const Bsdf& bsdf, const Paths& paths,
                       const Onward& onward, Points& light) {
  const View& view = spaces.view;
  const Emitters& emitters = view.scene.emitters;
  if (emitters.empty()) return;
  Interaction probe;
  aim_at_emitters(emitters, at, bsdf, paths, onward, probe);
  trace_spawned_rays(spaces, probe, [&]() HWY_ATTR {
    LaneSet found = 0;
    for (const int i : vectors_in(probe.hits.lanes)) found |= lanes_of(shows_emission(probe, i), i);
    if (found != 0) found &= ~near_misses(probe);
    if (found == 0) return;
    Veil veil;
    const bool veiled = cross_medium(spaces, probe, 0, veil);
    Floats past_clouds;
    fill(past_clouds, 1);
    shade_by_clouds(spaces.whole, probe.rays.origin, probe.rays.direction, probe.hits.t, probe.rays.width, found,
                    past_clouds);
    for (const int i : vectors_in(found)) {
      const Vec3 origin = load(probe.rays.origin, i);
      const Vec3 direction = load(probe.rays.direction, i);
      Response response = response_to(direction, at, bsdf, i);
      if (view.scene.world.fog.density > 0) {
        // Fog veils what is seen in a reflection, and does not dim the light on a diffuse surface.
        const Mask in_view = (load(paths.diffused, i) == 0.0f) & !load(probe.immersed, i);
        response.gloss *= select(in_view, fog_transmittance(view, origin, direction, load(probe.hits.t, i)), 1.0f);
      }
      const Float pdf = emitters_pdf(emitters, origin, direction, load(found, i));
      const Float in_cone = caustic_cone(load(onward.rays.direction, i), direction) *
                            power_heuristic(pdf, kCausticPdf) / max(pdf, 1e-30f);
      Vec3 arriving =
          load(probe.material.emission, i) * select(is_caustic(onward.paths, onward.medium, i),
                                                    load(onward.weight, i) * select(pdf > 0.0f, in_cone, 0.0f),
                                                    weighted_response(response, pdf, bsdf, i));
      if (veiled) arriving *= load(veil.transmittance, i);
      Float unscattered = load(past_clouds, i);
      if (has_scattering_fog(view)) unscattered *= unscattered_by_fog(view, origin, direction, load(probe.hits.t, i));
      arriving = arriving * unscattered;
      store(load(light, i) + select(load(found, i), arriving, vec3(0)), light, i);
    }
  });
}

ISOMARCH_LANES_END
