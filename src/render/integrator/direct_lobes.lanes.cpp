#include "render/integrator/direct_lobes.lanes.h"

#include <algorithm>
#include <cmath>

#include "render/integrator/surroundings.lanes.h"
#include "render/light/sky.lanes.h"
#include "render/transport/trace.lanes.h"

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
    const Vec3 axis = aim_lobe_ray(trace_, bsdf_, siblings_, {1.0f, 1.0f, 1.0f, 0.0f, 0.0f, alpha}, 0, through_, i)
                          .outgoing.direction;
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
    const Float shared = plans_[i / kLanes].shared;
    if (any(traced & (shared > 0.0f))) share_lobe(traced & (shared > 0.0f), share * shared, sum, i);
    // Edge detection need not see what many rays have blurred.
    const Float sharp = select(traced, 1.0f - max(smoothstep(3.0f, 6.0f, plans_[i / kLanes].rays), shared), 0.0f);
    const Float shading = sharp * luminance(share) * load(sum.shading, i);
    store(load(trace_.shading, i) + select(traced, shading, 0.0f), trace_.shading, i);
    store(load(trace_.signature, i) + select(sharp > 0.5f, load(sum.signature, i), 0.0f), trace_.signature, i);
  }

  // Tells the film which part of the pixel's colour it is to complete from the neighbours.
  void share_lobe(Mask mask, const Vec3& share, const LobeSum& sum, int i) {
    SharedLobes<Floats>& shared = trace_.shared;
    const Mask earlier = load(trace_.sharing, i);
    const auto add = [&](const Vec3& value, std::array<Floats, 3>& to) HWY_ATTR {
      const Float channels[] = {value.x, value.y, value.z};
      for (int c = 0; c < 3; c++)
        store(select(earlier, load(to[c], i), 0.0f) + select(mask, channels[c], 0.0f), to[c], i);
    };
    add(share * load(sum.color, i), shared.light);
    add(share * load(sum.weight, i), shared.weight);
    trace_.sharing |= lanes_of(mask, i);
    const SurfacePoint point = load(trace_.surface.patch, i);
    const Vec3 direction = load(trace_.rays.direction, i);
    const Float slant = abs(dot(point.dpdx, direction)) + abs(dot(point.dpdy, direction));
    store(load(bsdf_.normal.x, i), shared.normal[0], i);
    store(load(bsdf_.normal.y, i), shared.normal[1], i);
    store(load(bsdf_.normal.z, i), shared.normal[2], i);
    store(load(bsdf_.alpha, i), shared.alpha, i);
    store(load(trace_.hits.t, i), shared.depth, i);
    store((slant + load(trace_.surface.patch.width, i)) * (1.5f * std::sqrt(siblings_.samples)), shared.depth_slack, i);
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

}  // namespace

void add_lobes(Workspaces& spaces, const Branch* branch, const Bsdf& bsdf, const Floats& unoccluded, Trace& trace) {
  for (const bool through : {false, true}) LobeTracer(spaces, branch, bsdf, through, trace).add(unoccluded);
}

ISOMARCH_LANES_END
