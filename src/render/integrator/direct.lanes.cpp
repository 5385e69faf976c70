#include "render/integrator/direct.lanes.h"

#include <algorithm>

#include "math/color.h"
#include "render/integrator/direct_lighting.lanes.h"
#include "render/integrator/shadow_catcher.lanes.h"
#include "render/light/background.lanes.h"
#include "render/light/sky.lanes.h"
#include "render/transport/spawn.lanes.h"
#include "render/transport/trace.lanes.h"
#include "render/transport/transmittance.lanes.h"

ISOMARCH_LANES_BEGIN
namespace {

// A BSDF lobe that would contribute less than this to the pixel reads the prefiltered sky instead of tracing a ray.
constexpr float kLeastImportance = 0.005f;
// Between these GGX alphas, a traced reflection fades into the prefiltered sky, because one ray can no longer represent
// the lobe.
constexpr float kTracedAlpha = 0.06f;
constexpr float kUntracedAlpha = 0.3f;
// Each bounce keeps some 60 kB of a thread's stack.
constexpr int kDeepest = 32;
// The footprint's angle for a lobe of alpha 1.
constexpr float kBlurPerAlpha = 2.5f;

// The state that reflected and refracted rays carry from their earlier bounces.
struct Branch {
  int depth;
  bool refracted;
  Floats importance;  // their share of the pixel
  Floats alpha;       // the GGX alpha of one lobe as wide as all the earlier ones combined
};

// `branch` is null for the camera's rays.
void shade(Workspaces& spaces, const Branch* branch, Trace& trace);

HWY_INLINE Float luminance(const Vec3& color) { return dot(color, kLuminanceWeights); }

HWY_INLINE Vec3 rough_background(const View& view, const Rays& rays, Float alpha, Mask active, int i) {
  const Float prefiltered = prefiltered_share(alpha);
  Vec3 color = vec3(0);
  const Mask sharp = active & (prefiltered < 1.0f);
  if (any(sharp)) color = select(sharp, background_color(view.scene.world.background, rays, i, sharp), color);
  if (!any(active & (prefiltered > 0.0f))) return color;
  return fma(prefiltered_sky(view.scene.sky->prefiltered, load(rays.direction, i), alpha), prefiltered,
             color * (1.0f - prefiltered));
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

// Adds what the rays of `next` see, times their weights, to the trace that they left.
void follow(Workspaces& spaces, const Branch& branch, const Points& weight, Trace& next, Trace& from) {
  trace_spawned_rays(spaces, next, [&]() HWY_ATTR {
    shade(spaces, &branch, next);
    for (const int i : vectors_in(next.rays.lanes)) {
      const Mask mine = load(next.rays.lanes, i);
      const Vec3 share = load(weight, i);
      store(load(from.color, i) + select(mine, share * load(next.color, i), vec3(0)), from.color, i);
      store(load(from.shading, i) + select(mine, luminance(share) * load(next.shading, i), 0.0f), from.shading, i);
      // An outline that is faint or blurred needs no more samples.
      const Mask sharp = mine & (load(branch.importance, i) > 0.02f) & (load(branch.alpha, i) < 0.02f);
      // The two factors differ, so that a reflection and a refraction cannot trade places unnoticed.
      const Float factor = select(load(next.medium.kind, i) == Medium::kGlass, Float(0.43f), 0.61f);
      store(load(from.signature, i) + select(sharp, factor * load(next.signature, i), 0.0f), from.signature, i);
    }
  });
}

// Adds the reflected lobe, or the one that passes `through` the surface.
void add_lobe(Workspaces& spaces, const Branch* parent, const Bsdf& bsdf, const Floats& unoccluded, bool through,
              Trace& trace) {
  const View& view = spaces.view;
  const Points& lobe = through ? bsdf.transmitted : bsdf.reflected;
  LaneSet lanes = 0;
  for (const int i : vectors_in(trace.material.glossy)) lanes |= lanes_of(largest(load(lobe, i)) > 0.0f, i);
  lanes &= trace.material.glossy;
  if (lanes == 0) return;

  Branch branch;
  branch.depth = parent != nullptr ? parent->depth + 1 : 1;
  branch.refracted = through;
  Trace next;
  Points weight;
  LaneSet traced = 0;
  for (int i = 0; i < kPacketSize; i += kLanes) {
    const DifferentialVector ray = direction_of(trace.rays, i);
    const DifferentialVector normal{load(bsdf.normal, i), load(bsdf.dndx, i), load(bsdf.dndy, i)};
    const Float eta = load(bsdf.eta, i);
    // A facet's tilt turns a reflected ray by twice as much, and a refracted one by far less.
    const Float own = load(bsdf.alpha, i) * (through ? min(0.5f * abs(1.0f - 1.0f / eta), 1.0f) : Float(1.0f));
    spawn_rays(trace, bsdf, through ? refracted(ray, normal, eta) : reflected(ray, normal), every_lane(through),
               min(kBlurPerAlpha * own, 1.0f), next.rays, next.medium, i);
    const Float alpha = parent != nullptr ? length(Vec2(own, load(parent->alpha, i))) : own;
    const Float importance = largest(load(lobe, i)) * (parent != nullptr ? load(parent->importance, i) : Float(1.0f));
    store(alpha, branch.alpha, i);
    store(importance, branch.importance, i);

    Float share = branch.depth > std::min(view.scene.bounces, kDeepest)
                      ? Float(0.0f)
                      : smoothstep(importance * (1 / kLeastImportance) - 1.0f);
    if (!through) share *= 1.0f - smoothstep(kTracedAlpha, kUntracedAlpha, own);
    traced |= lanes_of(share > 0.0f, i) & lanes;
    store(load(lobe, i) * share, weight, i);
    const Mask untraced = load(lanes, i) & (share < 1.0f);
    if (!any(untraced)) continue;
    const Vec3 sky = prefiltered_sky(view.scene.sky->prefiltered, load(next.rays.direction, i), alpha);
    const Vec3 rest = sky * load(lobe, i) * ((1.0f - share) * load(unoccluded, i));
    store(load(trace.color, i) + select(untraced, rest, vec3(0)), trace.color, i);
  }

  next.rays.lanes = traced;
  follow(spaces, branch, weight, next, trace);
}

void shade_matte(Workspaces& spaces, Trace& trace) {
  Lighting lighting;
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
  find_bsdf(*trace.work, trace.rays, trace.surface, material, bsdf);
  Lighting lighting;
  gather_light(spaces, trace, &bsdf, lighting);
  for (const int i : vectors_in(trace.hits.lanes)) {
    const Vec3 light = load(lighting.diffuse, i);
    const Vec3 highlight = load(bsdf.reflected, i) * load(lighting.highlight, i);
    const Float matte = (1.0f - load(material.gloss.metallic, i)) * (1.0f - load(material.gloss.transmission, i));
    store(load(material.emission, i) + load(bsdf.diffuse, i) * light + highlight, trace.color, i);
    store(luminance(fma(light, matte, highlight)), trace.shading, i);
    store(load(material.signature, i), trace.signature, i);
  }
  for (const bool through : {false, true}) add_lobe(spaces, branch, bsdf, lighting.unoccluded, through, trace);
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
      const Vec3 sky = branch != nullptr ? rough_background(view, trace.rays, load(branch->alpha, i), shows, i)
                                         : background_color(view.scene.world.background, trace.rays, i, shows);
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

void add_veil(Workspaces& spaces, const Branch* branch, Trace& trace) {
  const bool transparent = branch == nullptr && spaces.scene.world.image.transparent;
  Veil veil;
  if (!cross_medium(spaces, trace, transparent ? trace.hits.lanes : trace.rays.lanes, veil)) return;
  for (const int i : vectors_in(trace.rays.lanes)) {
    const Vec3 passed = load(veil.transmittance, i);
    const Vec3 light = load(veil.light, i);
    store(load(trace.color, i) * passed + light, trace.color, i);
    store(fma(load(trace.shading, i), luminance(passed), luminance(light)), trace.shading, i);
    if (transparent) store(mix(1.0f, load(trace.alpha, i), load(veil.air_transmittance, i)), trace.alpha, i);
  }
}

void shade(Workspaces& spaces, const Branch* branch, Trace& trace) {
  Floats coverage;
  if (trace.hits.lanes != 0) {
    if (branch != nullptr) find_coverage(trace, branch->alpha, coverage);
    trace.material.glossy == 0 ? shade_matte(spaces, trace) : shade_glossy(spaces, branch, trace);
  }
  add_background(spaces.view, branch, coverage, trace);
  if (branch != nullptr && branch->refracted) add_lamps_beyond_glass(spaces.view, *branch, trace);
  add_veil(spaces, branch, trace);
}

}  // namespace

void trace_rays(Workspaces& spaces, Trace& out) {
  trace_camera_rays(spaces, out);
  const ShadowCatch caught(spaces, out, nullptr);
  shade(spaces, nullptr, out);
  caught.apply(out.color, out.alpha);
  caught.mark(out.shading);
  for (int i = 0; i < kPacketSize; i += kLanes) {
    store(exposed(spaces.scene, load(out.color, i)), out.color, i);
    store(load(out.shading, i) * spaces.scene.exposure, out.shading, i);
  }
}

ISOMARCH_LANES_END
