#include "render/integrator/direct_lobes.lanes.h"

#include <algorithm>
#include <cmath>

#include "render/integrator/surroundings.lanes.h"
#include "render/light/sky.lanes.h"

ISOMARCH_LANES_BEGIN
namespace {

// A BSDF lobe that would contribute less than this to the pixel reads its surroundings instead of tracing a ray.
constexpr float kLeastImportance = 0.005f;
// Between these GGX alphas, a faint reflection fades into its surroundings, because its one ray can no longer represent
// the lobe.
constexpr float kTracedAlpha = 0.06f;
constexpr float kUntracedAlpha = 0.3f;
// Between two perfect mirrors no ray grows faint, so the depth has a limit of its own.
constexpr int kDeepest = 32;
// The footprint's angle for a lobe of alpha 1.
constexpr float kBlurPerAlpha = 2.5f;
// However many rays share a lobe, each is blurred by this share of it, so that a sun in the sky shows as one patch.
constexpr float kLeastShareOfLobe = 0.35f;

// The hits of at least this many rays are averaged so well that each is shaded with less care.
constexpr float kManyRays = 6;

// Adds the reflected lobe of a packet's hits, or the one that passes `through` the surface.
class LobeTracer {
 public:
  LobeTracer(Workspaces& spaces, const GlossyHits& hits, bool through, Branches& branches, Points& color,
             Sharing* shared)
      : spaces_(spaces),
        hits_(hits),
        at_(hits.at),
        parent_(hits.branch),
        siblings_(hits.at.siblings),
        bsdf_(hits.bsdf),
        through_(through),
        lobe_(through ? bsdf_.transmitted : bsdf_.reflected),
        branches_(branches),
        next_(branches.spawned),
        branch_(next_.branch),
        color_(color),
        shared_(shared) {}

  // Returns whether it queued any rays.
  bool add() {
    LaneSet lanes = 0;
    for (const int i : vectors_in(at_.material.glossy)) lanes |= lanes_of(largest(load(lobe_, i)) > 0.0f, i);
    lanes &= at_.material.glossy & at_.hits.lanes;
    LaneSet traced = 0;
    for (const int i : vectors_in(lanes)) {
      plan(i);
      traced |= lanes_of(load(traced_share_, i) > 0.0f, i) & lanes;
      add_untraced(load(lanes, i), load(hits_.unoccluded, i), i);
      store(0.0f, total_weight_, i);
    }
    if (traced == 0) return false;

    int count = 0;
    while (aim(count, traced)) count++;
    for (const int i : vectors_in(traced)) weigh(load(traced, i), i);
    for (int number = 0; number < count; number++) spawn(number);
    return true;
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
    const LobePlan& plan = plans_[i / kLanes] = plan_lobe(at_, bsdf_, siblings_, importance, through_, i);
    store(importance / plan.parts, branch_.importance, i);
    store(inherited(plan.alpha, &Branch::alpha, i), branch_.alpha, i);
    store(inherited(alpha_of_one_ray(plan), &Branch::ray_alpha, i), branch_.ray_alpha, i);
    // Lost relief fades nothing, or a bumpy surface would reflect other things with more samples than with one.
    const Float inherent = square(saturate(load(at_.material.gloss.roughness, i)));
    store(inherited(min(plan.alpha, inherent) / square(plan.in_pixel), &Branch::uncovered, i), branch_.uncovered, i);
    store(load(siblings_.count, i) * plan.rays, next_.siblings.count, i);
    const Float depth = parent_ != nullptr ? load(parent_->depth, i) + 1.0f : Float(1.0f);
    store(depth, branch_.depth, i);
    store(through_ ? 1.0f : 0.0f, branch_.refracted, i);

    const Mask too_deep = depth > static_cast<float>(std::min(spaces_.scene.bounces, kDeepest));
    Float share = select(too_deep, 0.0f, smoothstep(importance * (1 / kLeastImportance) - 1.0f));
    if (!through_) share *= 1.0f - smoothstep(kTracedAlpha, kUntracedAlpha, inherent) * (1.0f - plan.prominence);
    store(share, traced_share_, i);
  }

  void add_untraced(Mask active, Float unoccluded, int i) {
    const Float share = 1.0f - load(traced_share_, i);
    const Mask untraced = active & (share > 0.0f);
    if (!any(untraced)) return;
    const Float alpha = plans_[i / kLanes].alpha;
    const Vec3 axis =
        aim_lobe_ray(at_, bsdf_, siblings_, {1.0f, 1.0f, 1.0f, 0.0f, 0.0f, alpha}, 0, through_, i).outgoing.direction;
    const Vec3 sky = prefiltered_sky(spaces_.scene.sky->prefiltered, axis, load(branch_.alpha, i));
    const Vec3 light = sky_or_walls(spaces_.view, sky) * load(lobe_, i) * (share * unoccluded);
    store(load(color_, i) + select(untraced, light, vec3(0)), color_, i);
  }

  // Aims the rays of that number, and returns whether any of the lanes has so many.
  bool aim(int number, LaneSet among) {
    LaneSet lanes = 0;
    for (const int i : vectors_in(among)) lanes |= lanes_of(plans_[i / kLanes].rays > static_cast<float>(number), i);
    lanes &= among;
    if (lanes == 0) return false;
    if (branches_.aimed.size() <= static_cast<size_t>(number)) branches_.aimed.emplace_back();
    Branches::Aimed& aimed = branches_.aimed[number];
    aimed.lanes = lanes;
    aimed.through = 0;
    for (const int i : vectors_in(lanes)) {
      const LobeRay ray = aim_lobe_ray(at_, bsdf_, siblings_, plans_[i / kLanes], number, through_, i);
      store(ray.outgoing.direction, aimed.direction, i);
      store(ray.outgoing.dx, aimed.dx, i);
      store(ray.outgoing.dy, aimed.dy, i);
      store(ray.weight, aimed.weight, i);
      aimed.through |= lanes_of(ray.through, i);
      store(load(total_weight_, i) + select(load(lanes, i), ray.weight, 0.0f), total_weight_, i);
    }
    return true;
  }

  // Finds how the lobe's rays count toward the camera's sample, for each unit of their weights.
  void weigh(Mask traced, int i) {
    const LobePlan& plan = plans_[i / kLanes];
    const Light& before = at_.contribution.factors;
    const Vec3 share = load(lobe_, i) * load(hits_.passed, i) * load(traced_share_, i);
    const Float per_weight = 1.0f / max(load(total_weight_, i), 1e-20f);
    store(load(before.color, i) * share * per_weight, factors_.color, i);
    // Edge detection need not see what many rays have blurred, nor an outline that is faint.
    const Float sharp = 1.0f - max(smoothstep(3.0f, 6.0f, plan.rays), plan.shared);
    const Mask shows = (sharp > 0.5f) & (load(branch_.importance, i) > 0.02f) & (load(branch_.alpha, i) < 0.02f);
    store(load(before.shading, i) * sharp * luminance(share) * per_weight, factors_.shading, i);
    store(select(shows, load(before.signature, i), 0.0f), factors_.signature, i);
    store(load(at_.contribution.sample, i), next_.contribution.sample, i);
    store(load(at_.contribution.shared, i) + plan.shared, next_.contribution.shared, i);
    const Mask shares = traced & (plan.shared > 0.0f);
    if (any(shares)) share_lobe(shares, load(before.color, i) * share * plan.shared, i);
  }

  void spawn(int number) {
    const Branches::Aimed& aimed = branches_.aimed[number];
    Light& factors = next_.contribution.factors;
    for (const int i : vectors_in(aimed.lanes)) {
      const LobePlan& plan = plans_[i / kLanes];
      const Float blur = min(kBlurPerAlpha * alpha_of_one_ray(plan), 1.0f);
      spawn_rays(at_, bsdf_, {load(aimed.direction, i), load(aimed.dx, i), load(aimed.dy, i)}, load(aimed.through, i),
                 blur, next_.rays, next_.medium, i);
      store(load(factors_.color, i) * load(aimed.weight, i), factors.color, i);
      store(load(factors_.shading, i) * load(aimed.weight, i), factors.shading, i);
      // The two numbers differ, so that a reflection and a refraction cannot trade places unnoticed.
      const Float mark = select(load(next_.medium.kind, i) == Medium::kGlass, Float(0.43f), 0.61f);
      store(load(factors_.signature, i) * mark, factors.signature, i);
      const Float index = index_of_ray(siblings_, number, i);
      store(index, next_.siblings.index, i);
      const Mask inherits = parent_ != nullptr ? load(parent_->turns, i) >= 0.0f : every_lane(false);
      store(select(inherits | (plan.in_pixel >= kManyRays), index, -1.0f), branch_.turns, i);
    }
    next_.rays.lanes = aimed.lanes;
    branches_.queue.push(next_.rays, next_.medium, next_.columns());
  }

  // Tells the film which part of the pixel's colour it is to complete from the neighbours.
  void share_lobe(Mask mask, const Vec3& weight, int i) {
    Sharing& shared = *shared_;
    const Mask earlier = load(shared.lanes, i);
    const Float channels[] = {weight.x, weight.y, weight.z};
    for (int c = 0; c < 3; c++) {
      store(select(earlier, load(shared.weight[c], i), 0.0f) + select(mask, channels[c], 0.0f), shared.weight[c], i);
    }
    shared.lanes |= lanes_of(mask, i);
    const SurfacePoint point = load(at_.surface.patch, i);
    const Vec3 direction = load(at_.rays.direction, i);
    const Float slant = abs(dot(point.dpdx, direction)) + abs(dot(point.dpdy, direction));
    store(load(bsdf_.normal.x, i), shared.normal[0], i);
    store(load(bsdf_.normal.y, i), shared.normal[1], i);
    store(load(bsdf_.normal.z, i), shared.normal[2], i);
    store(load(bsdf_.alpha, i), shared.alpha, i);
    store(load(at_.hits.t, i), shared.depth, i);
    store((slant + load(at_.surface.patch.width, i)) * (1.5f * std::sqrt(siblings_.samples)), shared.depth_slack, i);
  }

  Workspaces& spaces_;
  const GlossyHits& hits_;
  const Bounce& at_;
  const Branch* parent_;
  const Siblings& siblings_;
  const Bsdf& bsdf_;
  bool through_;
  const Points& lobe_;
  Branches& branches_;
  Bounce& next_;
  Branch& branch_;  // of `next_`
  Points& color_;
  Sharing* shared_;
  LobePlan plans_[kPacketSize / kLanes];
  Floats traced_share_;  // of the lobe; its surroundings stand for the rest
  Floats total_weight_;  // of each hit's rays
  Light factors_;        // see weigh()
};

}  // namespace

bool add_lobes(Workspaces& spaces, const GlossyHits& hits, Branches& branches, Points& color, Sharing* shared) {
  const bool reflects = LobeTracer(spaces, hits, false, branches, color, shared).add();
  return LobeTracer(spaces, hits, true, branches, color, shared).add() || reflects;
}

ISOMARCH_LANES_END
