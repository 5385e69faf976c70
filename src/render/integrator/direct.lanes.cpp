#include "render/integrator/direct.lanes.h"

#include <algorithm>
#include <cmath>

#include "math/color.h"
#include "render/integrator/direct_lighting.lanes.h"
#include "render/integrator/shadow_catcher.lanes.h"
#include "render/integrator/surroundings.lanes.h"
#include "render/light/background.lanes.h"
#include "render/light/sky.lanes.h"
#include "render/transport/spawn.lanes.h"
#include "render/transport/trace.lanes.h"
#include "render/transport/transmittance.lanes.h"

ISOMARCH_LANES_BEGIN
namespace {

// A BSDF lobe that would contribute less than this to the pixel reads its surroundings instead of tracing a ray.
constexpr float kLeastImportance = 0.005f;
// Between these GGX alphas, a faint reflection fades into its surroundings, because its one ray can no longer represent
// the lobe.
constexpr float kTracedAlpha = 0.06f;
constexpr float kUntracedAlpha = 0.3f;
// Each bounce keeps some 60 kB of a thread's stack.
constexpr int kDeepest = 32;
// The footprint's angle for a lobe of alpha 1.
constexpr float kBlurPerAlpha = 2.5f;
// However many rays share a lobe, each is blurred by this share of it, so that a sun in the sky shows as one patch.
constexpr float kLeastShareOfLobe = 0.35f;

// The hits of at least this many rays are averaged so well that each is shaded with less care.
constexpr float kManyRays = 6;

// The state that reflected and refracted rays carry from their earlier bounces.
struct Branch {
  int depth;
  bool refracted;
  Floats importance;  // their share of the pixel
  Floats alpha;       // the GGX alpha of one lobe as wide as all the earlier ones combined
  Floats ray_alpha;   // the same for one of several rays that share the lobes
  Floats uncovered;   // the part of alpha which is not covered by spreading several rays
  Siblings siblings;
  Floats turns;  // the siblings' index where the ray is one of many that blur a lobe; else -1
};

// `branch` is null for the camera's rays.
void shade(Workspaces& spaces, const Branch* branch, Trace& trace);

HWY_INLINE Float luminance(const Vec3& color) { return dot(color, kLuminanceWeights); }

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

// Sums over the rays of one lobe.
struct LobeSum {
  Points color;
  Floats weight, shading, signature;
};

// Adds what the rays of `next` see, times their weights, to the sum.
void follow(Workspaces& spaces, const Branch& branch, const Floats& weights, Trace& next, LobeSum& sum) {
  trace_spawned_rays(spaces, next, [&]() HWY_ATTR {
    shade(spaces, &branch, next);
    for (const int i : vectors_in(next.rays.lanes)) {
      const Mask mine = load(next.rays.lanes, i);
      const Float weight = load(weights, i);
      store(load(sum.color, i) + select(mine, load(next.color, i) * weight, vec3(0)), sum.color, i);
      store(load(sum.weight, i) + select(mine, weight, 0.0f), sum.weight, i);
      store(load(sum.shading, i) + select(mine, load(next.shading, i) * weight, 0.0f), sum.shading, i);
      // An outline that is faint or blurred needs no more samples.
      const Mask sharp = mine & (load(branch.importance, i) > 0.02f) & (load(branch.alpha, i) < 0.02f);
      // The two factors differ, so that a reflection and a refraction cannot trade places unnoticed.
      const Float factor = select(load(next.medium.kind, i) == Medium::kGlass, Float(0.43f), 0.61f);
      store(load(sum.signature, i) + select(sharp, factor * load(next.signature, i), 0.0f), sum.signature, i);
    }
  });
}

// Adds the reflected lobe of a packet's hits, or the one that passes `through` the surface.
class LobeTracer {
 public:
  LobeTracer(Workspaces& spaces, const Branch* parent, const Bsdf& bsdf, bool through, Trace& trace)
      : spaces_(spaces),
        parent_(parent),
        siblings_(parent != nullptr ? parent->siblings : trace.siblings),
        bsdf_(bsdf),
        through_(through),
        lobe_(through ? bsdf.transmitted : bsdf.reflected),
        trace_(trace) {}

  void add(const Floats& unoccluded) {
    LaneSet lanes = 0;
    for (const int i : vectors_in(trace_.material.glossy)) lanes |= lanes_of(largest(load(lobe_, i)) > 0.0f, i);
    lanes &= trace_.material.glossy;
    if (lanes == 0) return;

    branch_.depth = parent_ != nullptr ? parent_->depth + 1 : 1;
    branch_.refracted = through_;
    branch_.siblings.samples = siblings_.samples;
    LaneSet traced = 0;
    for (int i = 0; i < kPacketSize; i += kLanes) {
      plan(i);
      traced |= lanes_of(load(traced_share_, i) > 0.0f, i) & lanes;
      add_untraced(load(lanes, i), load(unoccluded, i), i);
    }
    if (traced == 0) return;

    LobeSum sum{};
    Trace next;
    Floats weights;
    for (int number = 0; spawn(number, traced, next, weights); number++) follow(spaces_, branch_, weights, next, sum);
    for (const int i : vectors_in(traced)) add_traced(sum, load(traced, i), i);
  }

 private:
  HWY_INLINE Float inherited(Float own, Floats Branch::*alpha, int i) const {
    return parent_ != nullptr ? length(Vec2(own, load(parent_->*alpha, i))) : own;
  }
  HWY_INLINE static Float alpha_of_one_ray(const LobePlan& plan) {
    return plan.alpha * max(1.0f / sqrt(plan.in_pixel), kLeastShareOfLobe);
  }

  void plan(int i) {
    const Float importance = largest(load(lobe_, i)) * (parent_ != nullptr ? load(parent_->importance, i) : 1.0f);
    const LobePlan& plan = plans_[i / kLanes] = plan_lobe(trace_, bsdf_, siblings_, importance, through_, i);
    store(importance / plan.parts, branch_.importance, i);
    store(inherited(plan.alpha, &Branch::alpha, i), branch_.alpha, i);
    store(inherited(alpha_of_one_ray(plan), &Branch::ray_alpha, i), branch_.ray_alpha, i);
    // Lost relief fades nothing, or a bumpy surface would reflect other things with more samples than with one.
    const Float inherent = square(saturate(load(trace_.material.gloss.roughness, i)));
    store(inherited(min(plan.alpha, inherent) / square(plan.in_pixel), &Branch::uncovered, i), branch_.uncovered, i);
    store(load(siblings_.count, i) * plan.rays, branch_.siblings.count, i);

    Float share = branch_.depth > std::min(spaces_.scene.bounces, kDeepest)
                      ? Float(0.0f)
                      : smoothstep(importance * (1 / kLeastImportance) - 1.0f);
    if (!through_) share *= 1.0f - smoothstep(kTracedAlpha, kUntracedAlpha, inherent) * (1.0f - plan.prominence);
    store(share, traced_share_, i);
  }

  void add_untraced(Mask active, Float unoccluded, int i) {
    const Float share = 1.0f - load(traced_share_, i);
    const Mask untraced = active & (share > 0.0f);
    if (!any(untraced)) return;
    const Float alpha = plans_[i / kLanes].alpha;
    const Vec3 axis =
        aim_lobe_ray(trace_, bsdf_, siblings_, {1.0f, 1.0f, 1.0f, 0.0f, alpha}, 0, through_, i).outgoing.direction;
    const Vec3 sky = prefiltered_sky(spaces_.scene.sky->prefiltered, axis, load(branch_.alpha, i));
    const Vec3 light = sky_or_walls(spaces_.view, sky) * load(lobe_, i) * (share * unoccluded);
    store(load(trace_.color, i) + select(untraced, light, vec3(0)), trace_.color, i);
  }

  // Sets up the rays of that number, and returns whether any of the lanes has so many.
  bool spawn(int number, LaneSet lanes, Trace& next, Floats& weights) {
    const auto place = static_cast<float>(number);
    next.rays.lanes = 0;
    for (const int i : vectors_in(lanes)) next.rays.lanes |= lanes_of(plans_[i / kLanes].rays > place, i) & lanes;
    if (next.rays.lanes == 0) return false;
    for (int i = 0; i < kPacketSize; i += kLanes) {
      // The idle lanes need finite numbers too, which they keep from the first round.
      if (number > 0 && !any(load(next.rays.lanes, i))) continue;
      const LobePlan& plan = plans_[i / kLanes];
      const LobeRay ray = aim_lobe_ray(trace_, bsdf_, siblings_, plan, number, through_, i);
      const Float blur = min(kBlurPerAlpha * alpha_of_one_ray(plan), 1.0f);
      spawn_rays(trace_, bsdf_, ray.outgoing, ray.through, blur, next.rays, next.medium, i);
      store(ray.weight, weights, i);
      store(index_of_ray(siblings_, number, i), branch_.siblings.index, i);
      const Mask inherits = parent_ != nullptr ? load(parent_->turns, i) >= 0.0f : every_lane(false);
      store(select(inherits | (plan.in_pixel >= kManyRays), load(branch_.siblings.index, i), -1.0f), branch_.turns, i);
    }
    return true;
  }

  void add_traced(const LobeSum& sum, Mask traced, int i) {
    const Vec3 share = load(lobe_, i) * (load(traced_share_, i) / max(load(sum.weight, i), 1e-20f));
    store(load(trace_.color, i) + select(traced, share * load(sum.color, i), vec3(0)), trace_.color, i);
    // Edge detection need not see what many rays have blurred.
    const Float sharp = select(traced, 1.0f - smoothstep(3.0f, 6.0f, plans_[i / kLanes].rays), 0.0f);
    const Float shading = sharp * luminance(share) * load(sum.shading, i);
    store(load(trace_.shading, i) + select(traced, shading, 0.0f), trace_.shading, i);
    store(load(trace_.signature, i) + select(sharp > 0.5f, load(sum.signature, i), 0.0f), trace_.signature, i);
  }

  Workspaces& spaces_;
  const Branch* parent_;
  const Siblings& siblings_;
  const Bsdf& bsdf_;
  bool through_;
  const Points& lobe_;
  Trace& trace_;
  Branch branch_;
  LobePlan plans_[kPacketSize / kLanes];
  Floats traced_share_;  // of the lobe; its surroundings stand for the rest
};

// Each of the rays that blur a reflection would show its own copy of a sharp highlight. So the lobes that they meet are
// made about as wide as the one that they were spread over (Kaplanyan and Dachsbacher 2013).
void regularise(const View& view, const Branch& branch, const Rays& rays, Bsdf& bsdf) {
  for (const int i : vectors_in(rays.lanes)) {
    const Float least = min(load(branch.alpha, i) - load(branch.uncovered, i), 1.0f);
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
    regularise(spaces.view, *branch, trace.rays, bsdf);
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
  for (const bool through : {false, true}) LobeTracer(spaces, branch, bsdf, through, trace).add(lighting.unoccluded);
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
    if (branch != nullptr) find_coverage(trace, branch->uncovered, coverage);
    trace.material.glossy == 0 ? shade_matte(spaces, branch, trace) : shade_glossy(spaces, branch, trace);
  }
  add_background(spaces.view, branch, coverage, trace);
  if (branch != nullptr && branch->refracted) add_lamps_beyond_glass(spaces.view, *branch, trace);
  add_veil(spaces, branch, trace);
}

}  // namespace

void trace_rays(Workspaces& spaces, Trace& out) {
  trace_camera_rays(spaces, out);
  const ShadowCatch caught(spaces, out, nullptr);
  fill(out.glitter, 0);
  shade(spaces, nullptr, out);
  caught.apply(out.color, out.alpha);
  caught.mark(out.shading);
  for (int i = 0; i < kPacketSize; i += kLanes) {
    store(exposed(spaces.scene, load(out.color, i)), out.color, i);
    store(load(out.shading, i) * spaces.scene.exposure, out.shading, i);
  }
}

void trace(Workspaces& spaces, const FilmPoints& film, Trace& out) {
  cast_rays(spaces.view.camera, film, out.rays);
  number_samples(film, out.siblings);
  out.siblings.resolve_turns = spaces.scene.world.image.samples != ImageSettings::kAutoSamples;
  trace_rays(spaces, out);
}

ISOMARCH_LANES_END
