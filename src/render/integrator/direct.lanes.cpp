#include "render/integrator/direct.lanes.h"

#include <algorithm>
#include <cmath>

#include "render/integrator/direct_lighting.lanes.h"
#include "render/integrator/direct_lobes.lanes.h"
#include "render/integrator/shadow_catcher.lanes.h"
#include "render/integrator/surroundings.lanes.h"
#include "render/light/background.lanes.h"
#include "render/light/sky.lanes.h"
#include "render/transport/trace.lanes.h"
#include "render/transport/transmittance.lanes.h"

ISOMARCH_LANES_BEGIN
namespace {

HWY_INLINE Vec3 rough_background(const View& view, const Rays& rays, const Branch& branch, Mask active, int i) {
  const Float prefiltered = prefiltered_share(load(branch.alpha, i));
  Vec3 color = vec3(0);
  const Mask sharp = active & (prefiltered < 1.0f);
  if (any(sharp)) color = select(sharp, background_color(view.scene.world.background, rays, i, sharp), color);
  if (!any(active & (prefiltered > 0.0f))) return color;
  return fma(prefiltered_sky(view.scene.sky->prefiltered, load(rays.direction, i), load(branch.ray_alpha, i)),
             prefiltered, color * (1.0f - prefiltered));
}

// Estimates the fraction of a rough lobe that falls on the object which its one ray hit. The fraction falls toward the
// object's silhouette, and as the lobe grows wider than the object.
void find_coverage(const Trace& trace, const Floats& alpha, Floats& coverage) {
  fill(coverage, 1);
  for (const Owners::Owner& owner : trace.surface.owners) {
    const Box& box = owner.part->instruction->bounds.box;
    const auto radius = static_cast<float>(0.3 * glm::length(box.size()));
    for (const int i : vectors_in(owner.lanes)) {
      const Float facing = dot(load(trace.rays.direction, i), load(trace.surface.patch.normal, i));
      const Float angle = 2.0f * load(alpha, i);
      const Float depth = box.bounded() ? square(facing) * radius / max(load(trace.hits.t, i), 1e-30f) : abs(facing);
      const Mask partly = load(owner.lanes & ~trace.surface.inside, i) & (angle > 0.0f);
      store(select(partly, 1.0f - exp(-depth / angle), load(coverage, i)), coverage, i);
    }
  }
}

// Each of the rays that blur a reflection would show its own copy of a sharp highlight. So the lobes that they meet are
// made about as wide as the one that they were spread over (Kaplanyan and Dachsbacher 2013), and as wide as the
// normal turns over the patch that each ray stands for.
void regularise(const View& view, const Branch& branch, const Trace& trace, Bsdf& bsdf) {
  const Rays& rays = trace.rays;
  for (const int i : vectors_in(rays.lanes)) {
    const Float patch = min(length(load(trace.surface.patch.dpdx, i)), length(load(trace.surface.patch.dpdy, i)));
    const Float turn = select(load(branch.turns, i) >= 0.0f, abs(load(trace.surface.curvature, i)) * patch, 0.0f);
    const Float least = min(length(Vec2(load(branch.alpha, i) - load(branch.uncovered, i), turn)), 1.0f);
    const Mask widens = load(rays.lanes, i) & (least > load(bsdf.alpha, i) + kLeastAlpha);
    if (!any(widens)) continue;
    const Float albedo = load(bsdf.albedo, i);
    widen_lobe(view, rays, select(widens, least, 0.0f), bsdf, i);
    store(select(widens, load(bsdf.albedo, i), albedo), bsdf.albedo, i);
  }
}

// A highlight or a reflection can change within a pixel, unseen, where the normal varies by more than the lobe is wide.
// A smooth curve does so only if it is polished, and more tamely than bumps unless it is as tight as a wire.
void find_glitter(const Bsdf& bsdf, Trace& trace) {
  for (const int i : vectors_in(trace.material.glossy)) {
    const Float alpha = square(load(trace.material.gloss.roughness, i));
    const Float excess = fma(unevenness(trace, bsdf, i), std::sqrt(trace.siblings.samples), -3.0f * alpha);
    const Float tightness = fma(smoothstep(0.6f, 1.5f, excess), 0.7f, 0.3f);
    const Float polish = 1.0f - smoothstep(0.02f, 0.04f, alpha);
    const Float most = select(load(trace.material.bumped, i), 1.0f, tightness * polish);
    store(select(load(trace.material.glossy, i), most * smoothstep(0.02f, 0.12f, excess), 0.0f), trace.glitter, i);
  }
}

void shade_matte(Workspaces& spaces, const Branch* branch, Trace& trace) {
  Lighting lighting;
  if (branch != nullptr) lighting.turns = &branch->turns;
  gather_light(spaces, trace, nullptr, lighting);
  for (const int i : vectors_in(trace.hits.lanes)) {
    const Vec3 light = load(lighting.diffuse, i);
    store(load(trace.material.emission, i) + load(trace.material.color, i) * light, trace.color, i);
    store(luminance(light), trace.shading, i);
    store(load(trace.material.signature, i), trace.signature, i);
  }
}

HWY_NOINLINE void shade_glossy(Workspaces& spaces, const Branch* branch, Trace& trace) {
  const MaterialParameters& material = trace.material;
  Bsdf bsdf;
  LaneSet blurred = 0;
  for (const int i : vectors_in(branch != nullptr ? material.glossy : 0))
    blurred |= lanes_of(load(branch->turns, i) >= 0.0f, i);
  find_bsdf(*trace.work, trace.rays, trace.surface, material, bsdf, blurred);
  Lighting lighting;
  if (branch != nullptr) {
    regularise(spaces.view, *branch, trace, bsdf);
    lighting.turns = &branch->turns;
  }
  gather_light(spaces, trace, &bsdf, lighting);
  for (const int i : vectors_in(trace.hits.lanes)) {
    const Vec3 light = load(lighting.diffuse, i);
    const Vec3 highlight = load(bsdf.reflected, i) * load(lighting.highlight, i);
    const Float matte = (1.0f - load(material.gloss.metallic, i)) * (1.0f - load(material.gloss.transmission, i));
    store(load(material.emission, i) + load(bsdf.diffuse, i) * light + highlight, trace.color, i);
    store(luminance(fma(light, matte, highlight)), trace.shading, i);
    store(load(material.signature, i), trace.signature, i);
  }
  if (branch == nullptr) find_glitter(bsdf, trace);
  add_lobes(spaces, branch, bsdf, lighting.unoccluded, trace);
}

void add_background(const View& view, const Branch* branch, const Floats& coverage, Trace& trace) {
  const bool hidden = branch == nullptr && view.scene.world.image.transparent;
  for (int i = 0; i < kPacketSize; i += kLanes) {
    const Mask hit = load(trace.hits.lanes, i);
    const Float covered = select(hit, branch != nullptr ? load(coverage, i) : Float(1.0f), 0.0f);
    const Mask shows = load(trace.rays.lanes, i) & (covered < 1.0f);
    if (hidden) store(covered, trace.alpha, i);
    if (all(hit) && !any(shows)) continue;
    Vec3 color = select(hit, load(trace.color, i), vec3(0));
    if (!hidden && any(shows)) {
      Vec3 sky = branch != nullptr ? rough_background(view, trace.rays, *branch, shows, i)
                                   : background_color(view.scene.world.background, trace.rays, i, shows);
      // Past the outline of what the ray hit, the lobe may see more of a room.
      if (any(shows & hit)) sky = select(hit, sky_or_walls(view, sky), sky);
      color = select(shows, mix(sky, color, covered), color);
    }
    store(color, trace.color, i);
    store(select(hit, load(trace.signature, i), 0.0f), trace.signature, i);
    store(select(hit, load(trace.shading, i) * covered, 0.0f), trace.shading, i);
  }
}

void add_lamps_beyond_glass(const View& view, const Branch& branch, Trace& trace) {
  if (!view.lights.shows_through_glass()) return;
  for (const int i : vectors_in(trace.rays.lanes)) {
    const Vec3 light = lamps_beyond_glass(view, trace, load(branch.alpha, i), i);
    store(load(trace.color, i) + light, trace.color, i);
    store(load(trace.shading, i) + luminance(light), trace.shading, i);
  }
}

HWY_INLINE void dim_shared_lobes(const Vec3& factor, Trace& trace, int i) {
  if ((trace.sharing & whole_vector(i)) == 0) return;
  const Float channels[] = {factor.x, factor.y, factor.z};
  for (int c = 0; c < 3; c++) {
    for (Floats* sum : {&trace.shared.light[c], &trace.shared.weight[c]}) store(load(*sum, i) * channels[c], *sum, i);
  }
}

void add_veil(Workspaces& spaces, const Branch* branch, Trace& trace) {
  const bool transparent = branch == nullptr && spaces.scene.world.image.transparent;
  Veil veil;
  if (!cross_medium(spaces, trace, transparent ? trace.hits.lanes : trace.rays.lanes, veil)) return;
  for (const int i : vectors_in(trace.rays.lanes)) {
    const Vec3 passed = load(veil.transmittance, i);
    const Vec3 light = load(veil.light, i);
    store(load(trace.color, i) * passed + light, trace.color, i);
    dim_shared_lobes(passed, trace, i);
    store(fma(load(trace.shading, i), luminance(passed), luminance(light)), trace.shading, i);
    if (transparent) store(mix(1.0f, load(trace.alpha, i), load(veil.air_transmittance, i)), trace.alpha, i);
  }
}

}  // namespace

void shade(Workspaces& spaces, const Branch* branch, Trace& trace) {
  Floats coverage;
  if (trace.hits.lanes != 0) {
    if (branch != nullptr) find_coverage(trace, branch->uncovered, coverage);
    trace.material.glossy == 0 ? shade_matte(spaces, branch, trace) : shade_glossy(spaces, branch, trace);
  }
  add_background(spaces.view, branch, coverage, trace);
  if (branch != nullptr && branch->refracted) add_lamps_beyond_glass(spaces.view, *branch, trace);
  add_veil(spaces, branch, trace);
}

void trace_rays(Workspaces& spaces, Trace& out) {
  trace_camera_rays(spaces, out);
  const ShadowCatch caught(spaces, out, nullptr);
  fill(out.glitter, 0);
  out.sharing = 0;
  shade(spaces, nullptr, out);
  caught.apply(out.color, out.alpha);
  caught.mark(out.shading);
  for (int i = 0; i < kPacketSize; i += kLanes) {
    store(exposed(spaces.scene, load(out.color, i)), out.color, i);
    store(load(out.shading, i) * spaces.scene.exposure, out.shading, i);
    dim_shared_lobes(vec3(spaces.scene.exposure), out, i);
  }
}

void trace(Workspaces& spaces, const FilmPoints& film, Trace& out) {
  cast_rays(spaces.view.camera, film, out.rays);
  number_samples(film, out.siblings);
  out.siblings.resolve_turns = spaces.scene.world.image.samples != ImageSettings::kAutoSamples;
  trace_rays(spaces, out);
}

ISOMARCH_LANES_END
