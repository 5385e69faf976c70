#include "render/march/sphere_tracer.lanes.h"

ISOMARCH_LANES_BEGIN
namespace {

// A ray's *approach* is how fast its distance to the surface falls as it goes on: 1 head-on, and 0 alongside.
// Below the first of these it skims the surface, and within the second of 0 it runs parallel to it.
constexpr float kSkimming = 0.2f;
constexpr float kParallel = 1e-3f;
// Skimming within the tolerance takes many steps. After this many, the ray counts as a hit even if its probe fails. An
// outline thus grows by at most the tolerance, and a thin wire's hardly at all, since no ray skims a wire for long.
constexpr float kMostSkims = 8;
// A step along a face is no sign of trouble, so it counts for only this much against march.max_steps.
constexpr float kCostOfParallelStep = 1 / 64.0f;
// A probe aims this share of the ray's distance below the surface. The first aims at least this many widths deep.
constexpr float kProbeDepth = 0.25f;
constexpr float kFirstProbeWidths = 0.02f;
constexpr float kLongestProbeWidths = 16;
// A probe that is within this share of its expected depth has found the field to be linear along the ray.
constexpr float kLinear = 0.1f;
constexpr int kMostRootSteps = 12;
// A hit is the field's zero, whatever its slope. A true distance only keeps the tolerance from growing too wide.
constexpr float kToleratedShortfall = 3;

// A place on each ray, and the distance to the surface there.
struct Reading {
  Floats t, distance;

  HWY_INLINE void set(Mask mask, Float new_t, Float new_distance, int i) {
    store(select(mask, new_t, load(t, i)), t, i);
    store(select(mask, new_distance, load(distance, i)), distance, i);
  }
};

class SphereTracer {
 public:
  SphereTracer(Workspace& work, const Rays& rays, const Cones& cones, const Pruned& pruned, float side, Hits& hits)
      : work_(work),
        settings_(work.scene.world.march),
        rays_(rays),
        end_(cones.end),
        side_(side),
        hits_(hits),
        walk_(cones, pruned, 1, side, work.view.camera.distance) {
    walk_.tolerate_shortfall(kToleratedShortfall);
    for (const int i : vectors_in(pruned.lanes)) {
      for (Floats* zeroed : {&last_.t, &spent_, &skims_, &clearest_, &beyond_.t, &beyond_.distance})
        store(0.0f, *zeroed, i);
      store(kInfinity, last_.distance, i);
    }
  }

  // The rays probe all together, so that few evaluations are spent on a few lanes.
  void run() {
    while (walk_.live() != 0) {
      while (const LaneSet live = walk_.live()) {
        walk_.read(rays_.width, rays_.spread);
        work_.counts.steps += std::popcount(live);
        for (const int i : vectors_in(live)) step(load(live, i), i);
      }
      if (probing_ != 0) probe();
    }
    if (bracketed_ != 0) find_roots();
  }

 private:
  HWY_INLINE Float width_at(Float t, int i) const { return fma(load(rays_.spread, i), t, load(rays_.width, i)); }
  // No shorter length along the ray means anything.
  HWY_INLINE Float resolution_at(Float t, int i) const { return 2.0f * rounding_error(load(rays_.origin, i), t); }

  HWY_INLINE void step(Mask live, int i) {
    const LatticeWalk::Place at = walk_.look(i);
    store(load(hits_.steps, i) + select(live, Float(1.0f), 0.0f), hits_.steps, i);
    const Float before = load(last_.distance, i);
    if (!any(at.stands & (at.near | (before < kInfinity))))
      return walk_.advance(at, every_lane(false), at.step, true, i);

    const Float width = width_at(at.t, i);
    const Float tolerance = settings_.precision * width;
    const Float resolution = resolution_at(at.t, i);
    // A steep field's safe step is far shorter than its distance. Close to the surface, half the distance is trusted.
    const Float stride = max(max(at.step, 0.5f * min(tolerance, at.distance)), resolution);
    const Float gone = at.t - load(last_.t, i);
    const Mask known = before < kInfinity;
    const Float fall = select(known, before - at.distance, gone);
    const Mask parallel = known & (abs(fall) < fma(gone, kParallel, 0.5f * resolution));
    hits_.grazing |= lanes_of(at.stands & (before < kGrazingWidths * width) & (at.distance > before), i);

    // Only steps near a surface count against max_steps, and a step shorter than the distance counts only as that
    // fraction of a step. The number of far steps depends on the pruning, and is always finite.
    const Mask counted = at.stands & (at.distance < at.radius);
    const Float share = select(counted, stride / max(at.distance, stride), 0.0f);
    const Float spent = fma(share, select(parallel, Float(kCostOfParallelStep), 1.0f), load(spent_, i));
    store(spent, spent_, i);
    const Mask exhausted = at.stands & (spent >= static_cast<float>(settings_.max_steps));

    // A ray that has never been far from a surface is in a thin place, and must not probe past the next wall.
    const Float clearest = select((at.t > 0.0f) & !known, kInfinity, max(load(clearest_, i), at.distance));
    store(select(at.stands, clearest, load(clearest_, i)), clearest_, i);
    const Float scale = min(width, 3.0f * clearest);

    Mask stopped = exhausted;
    LaneSet probing = 0;
    const Mask close = at.stands & (at.distance < tolerance);
    if (any(close | exhausted)) {
      // A ray only hits what it approaches, so one that leaves a surface may start within the tolerance of it.
      const Float approach = fall / max(gone, 1e-30f);
      const Mask started = at.t > 0.0f;
      const Mask closing = close & started & (fall > 0.0f) & !parallel;
      const Mask crossed = close & (at.distance < select(started, -resolution, 0.0f));
      const Mask within_rough = closing & (at.distance < work_.view.fineness * tolerance);
      const Mask rough = (at.rough & (within_rough | crossed)) | (crossed & !started);
      if (side_ > 0) hits_.inside |= lanes_of(crossed & !started, i);
      end_at(rough, at.t, at.distance, hits_.rough, i);
      open_bracket(crossed & !rough, at, i);

      // A parallel ray has a finer tolerance, so that a face seen edge-on stays as thin as it is.
      const Mask alongside = close & parallel & (at.distance < 0.25f * tolerance);
      Float skims = load(skims_, i) + select(alongside | (closing & (approach < kSkimming)), share, 0.0f);
      // A scene that asks for a coarser precision than the default has its shapes grown by the difference.
      skims = select(closing & (at.distance < tolerance - MarchSettings{}.precision * width), kMostSkims, skims);
      store(skims, skims_, i);
      const Mask open = close & started & !(rough | crossed);
      const Mask last_try = open & (skims >= kMostSkims);
      // The way to the surface must be short enough for find_surface to prove it empty afterward.
      const Float unproven = at.distance - at.step * approach;
      const Mask provable = unproven <= 0.8f * approach * proven_length(kSpacingWidths * scale, approach);
      const Mask ready = (known & closing & select_mask(at.unknown, within_rough, provable) & !at.rough);
      const Mask probes = last_try | (open & (ready | (at.distance < resolution)));
      aim_probe(probes, at, select(parallel, 1.0f, approach), scale, i);
      probing = lanes_of(probes & !exhausted, i);

      const Mask given_up = exhausted & !(rough | crossed);
      end_at(given_up, at.t, at.distance, hits_.rough, i);
      work_.counts.out_of_steps += count(given_up);
      stopped |= rough | crossed;
    }
    last_.set(at.stands & !stopped, at.t, select(at.near, at.distance, kInfinity), i);
    walk_.advance(at, stopped, stride, true, i);
    probing_ |= probing;
    paused_ |= walk_.pause(probing);
  }

  HWY_INLINE static Mask select_mask(Mask which, Mask yes, Mask no) { return (which & yes) | ((!which) & no); }

  // Records a hit whose ray is free as far as `stop`. Unless a root is found later, that is where it ends.
  HWY_INLINE void record(Mask mask, Float stop, Float distance, int i) {
    hits_.lanes |= lanes_of(mask, i);
    store(select(mask, stop, load(hits_.t, i)), hits_.t, i);
    store(select(mask, stop, load(hits_.stop, i)), hits_.stop, i);
    store(select(mask, max(distance, 0.0f), load(hits_.gap, i)), hits_.gap, i);
  }

  HWY_INLINE void end_at(Mask mask, Float stop, Float distance, LaneSet& kind, int i) {
    if (!any(mask)) return;
    record(mask, stop, distance, i);
    kind |= lanes_of(mask, i);
  }

  // For a ray that a step has taken past the surface. A far place before it depends on the pruning, so a guess stands
  // in for that.
  HWY_INLINE void open_bracket(Mask mask, const LatticeWalk::Place& at, int i) {
    if (!any(mask)) return;
    last_.set(mask & !(load(last_.distance, i) < kInfinity), max(at.t - at.radius, 0.0f), at.radius, i);
    beyond_.set(mask, at.t, max(at.distance, -at.radius), i);
    record(mask, load(last_.t, i), load(last_.distance, i), i);
    bracketed_ |= lanes_of(mask, i);
  }

  HWY_INLINE void aim_probe(Mask mask, const LatticeWalk::Place& at, Float approach, Float scale, int i) {
    if (!any(mask)) return;
    const Float least = select(load(failed_, i), 0.0f, kFirstProbeWidths * scale);
    const Float depth = max(max(kProbeDepth * at.distance, least), 2.0f * resolution_at(at.t, i));
    const Float length = (max(at.distance, 0.0f) + depth) / max(approach, kParallel);
    beyond_.set(mask, min(at.t + min(length, kLongestProbeWidths * scale), load(end_, i)), -depth, i);
    unknown_ = (unknown_ & ~lanes_of(mask, i)) | lanes_of(mask & at.unknown, i);
  }

  void probe() {
    Floats found;
    walk_.measure(probing_, beyond_.t, rays_.width, rays_.spread, found);
    work_.counts.steps += std::popcount(probing_);
    // Glass needs an inside, so there a user's function is taken to have one.
    const bool trusts_unknown = work_.scene.subsets.has_glass;
    for (const int i : vectors_in(probing_)) {
      const Mask probed = load(probing_, i);
      const Float stop = load(last_.t, i);
      const Float gap = load(last_.distance, i);
      const Float value = load(found, i);
      const Float depth = -load(beyond_.distance, i);
      const Float resolution = resolution_at(stop, i);
      // The field may also have come up again by as much, beyond a thin wall or a surface that has no inside.
      const Mask linear = abs(abs(value) - depth) < fma(depth, kLinear, resolution);
      const Mask unknown = load(unknown_, i);
      const Mask rough = probed & unknown & !(linear | every_lane(trusts_unknown));
      // A probe that is inside at another depth may have passed a thin wall, into a solid behind it. Its ray is sure to
      // hit, but must come closer to learn what.
      const Mask inside = probed & !rough & (value < 0.0f);
      const Mask crossed = inside & (linear | unknown | (gap < 4.0f * resolution));
      const Mask failed = probed & !(rough | crossed);
      store(select(inside, 0.0f, load(skims_, i)), skims_, i);
      const Mask skimming = failed & ((load(skims_, i) >= kMostSkims) | (unknown & (gap < 4.0f * resolution)));
      end_at(rough, stop, gap, hits_.rough, i);
      end_at(skimming, stop, gap, hits_.skimming, i);
      failed_ |= lanes_of(failed, i);
      walk_.resume(paused_ & lanes_of(failed & !skimming, i));

      record(crossed, stop, gap, i);
      // A probe that is shallower than expected may be near the far face of a thin wall. The search must not start
      // there.
      beyond_.set(crossed, load(beyond_.t, i), select(linear, value, min(value, -depth)), i);
      store(select(crossed, secant_root(i), load(hits_.t, i)), hits_.t, i);
      bracketed_ |= lanes_of(crossed & !linear, i);
    }
    probing_ = paused_ = 0;
  }

  // Where the line from the last place before the surface to the first one beyond it crosses 0.
  HWY_INLINE Float secant_root(int i) const {
    const Float above = max(load(last_.distance, i), 0.0f);
    return mix(load(last_.t, i), load(beyond_.t, i), above / max(above - load(beyond_.distance, i), 1e-30f));
  }

  // Near an edge or in a thin wall the field is not linear, and the root takes a search: the method of false position,
  // in the Illinois form, which halves the value at the end that stays so that it cannot stall.
  void find_roots() {
    Floats accuracy;
    for (const int i : vectors_in(bracketed_)) {
      const Float t = load(beyond_.t, i);
      const Float wanted = min(-0.05f * load(beyond_.distance, i), 1e-3f * width_at(t, i));
      store(max(wanted, 0.5f * resolution_at(t, i)), accuracy, i);
    }
    LaneSet was_before = 0;
    LaneSet was_beyond = 0;
    for (int round = 0; round < kMostRootSteps && bracketed_ != 0; round++) {
      for (const int i : vectors_in(bracketed_)) {
        store(select(load(bracketed_, i), secant_root(i), load(hits_.t, i)), hits_.t, i);
      }
      Floats found;
      walk_.measure(bracketed_, hits_.t, rays_.width, rays_.spread, found);
      work_.counts.steps += std::popcount(bracketed_);
      LaneSet before = 0;
      for (const int i : vectors_in(bracketed_)) {
        const Mask open = load(bracketed_, i);
        const Float value = load(found, i);
        const Mask outside = open & (value > 0.0f);
        const Mask inside = open & !outside;
        last_.set(inside & load(was_beyond, i), load(last_.t, i), 0.5f * load(last_.distance, i), i);
        beyond_.set(outside & load(was_before, i), load(beyond_.t, i), 0.5f * load(beyond_.distance, i), i);
        last_.set(outside, load(hits_.t, i), value, i);
        beyond_.set(inside, load(hits_.t, i), value, i);
        before |= lanes_of(outside, i);
        bracketed_ &= ~lanes_of(abs(value) < load(accuracy, i), i);
      }
      was_before = before;
      was_beyond = ~before;
    }
  }

  Workspace& work_;
  const MarchSettings& settings_;
  const Rays& rays_;
  const Floats& end_;
  float side_;
  Hits& hits_;
  LatticeWalk walk_;
  Reading last_;    // the last place before the surface; its distance is infinite unless it was near
  Reading beyond_;  // a probe's place and what it expects; then the first place beyond the surface
  Floats spent_;    // of march.max_steps
  Floats skims_;
  Floats clearest_;                   // the greatest distance so far
  LaneSet probing_ = 0, paused_ = 0;  // those that wait for a probe, and those of them that can go on if it fails
  LaneSet unknown_ = 0;               // those whose probe is into a part with Zero::unknown
  LaneSet failed_ = 0;                // those of which a probe has failed before
  LaneSet bracketed_ = 0;             // those that need find_roots
};

}  // namespace

void sphere_trace(Workspace& work, const Rays& rays, const Cones& cones, const Pruned& pruned, float side, Hits& hits) {
  SphereTracer(work, rays, cones, pruned, side, hits).run();
}

ISOMARCH_LANES_END
