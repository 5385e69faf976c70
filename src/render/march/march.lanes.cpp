#include "render/march/march.lanes.h"

#include <algorithm>

#include "field/evaluate/evaluate.lanes.h"
#include "field/evaluate/hull.lanes.h"
#include "render/march/sphere_tracer.lanes.h"
#include "render/march/terrain_march.lanes.h"

ISOMARCH_LANES_BEGIN
namespace {

// Shortens each ray to the first ground (a top-level plane or terrain) that it meets, and notes the rays that start
// below one.
void meet_grounds(Workspace& work, const Rays& rays, Hits& hits) {
  const Tape& tape = work.pruner.tape();
  for (const Ground& ground : tape.grounds()) {
    if (ground.is_terrain) continue;
    for (const int i : vectors_in(rays.lanes)) {
      const Float height = dot(ground.normal, load(rays.origin, i)) + ground.offset;
      const Float descent = -dot(ground.normal, load(rays.direction, i));
      const Float t = height / max(descent, 1e-20f);
      const Mask meets = (descent > 0.0f) & (height >= 0.0f) & (t < load(hits.t, i));
      store(select(meets, t, load(hits.t, i)), hits.t, i);
      hits.lanes |= lanes_of(meets, i) & rays.lanes;
      hits.inside |= lanes_of(height < 0.0f, i) & rays.lanes;
    }
  }
  for (const Ground& ground : tape.grounds()) {
    if (ground.is_terrain) meet_terrain(work, ground, rays, hits);
  }
}

// A ray below a plane is inside the solid at least until it has come up through that plane, if it ever does.
void leave_grounds(const Tape& tape, const Rays& rays, LaneSet lanes, Floats& start) {
  for (const Ground& ground : tape.grounds()) {
    if (ground.is_terrain) continue;
    for (const int i : vectors_in(lanes)) {
      const Float depth = -(dot(ground.normal, load(rays.origin, i)) + ground.offset);
      const Float t = depth / max(dot(ground.normal, load(rays.direction, i)), 1e-20f);
      store(max(load(start, i), select(depth > 0.0f, t, 0.0f)), start, i);
    }
  }
}

// Ends the rays from outside that meet a hull where it is the solid's own surface.
class EntrySieve final : public Sieve {
 public:
  EntrySieve(const Cones& cones, float share, Hits& hits) : cones_(cones), share_(share), hits_(hits) {}

  LaneSet sift(const Instruction& part, LaneSet lanes) override {
    HullCrossing crossing;
    cross_hull(part, cones_, share_, lanes, crossing);
    for (const int i : vectors_in(crossing.enters)) {
      store(select(load(crossing.enters, i), load(crossing.enter, i), load(hits_.t, i)), hits_.t, i);
      store(select(load(crossing.enters, i), 1.0f, load(hits_.steps, i)), hits_.steps, i);
    }
    hits_.lanes |= crossing.enters;
    steps_ += std::popcount(lanes);
    hits_.inside |= crossing.inside;
    return crossing.near;
  }

  // Each try of a ray against a hull counts as a step.
  int steps() const { return steps_; }

 private:
  const Cones& cones_;  // which end at hits_.t
  float share_;
  Hits& hits_;
  int steps_ = 0;
};

// Finds where rays come out of the hulls that they start in. Another solid may carry on from there.
class ExitSieve final : public Sieve {
 public:
  explicit ExitSieve(const Cones& cones) : cones_(cones) { fill(exit_, 0); }

  LaneSet sift(const Instruction& part, LaneSet lanes) override {
    HullCrossing crossing;
    cross_hull(part, cones_, 0, lanes, crossing);
    for (const int i : vectors_in(crossing.leaves)) {
      store(max(load(exit_, i), select(load(crossing.leaves, i), load(crossing.exit, i), 0.0f)), exit_, i);
    }
    leaving_ |= crossing.leaves;
    return lanes;
  }

  // Ends the rays that have no solid just beyond that place, and returns them.
  LaneSet settle(const Rays& rays, const Pruned& pruned, float magnitude, Hits& hits) const {
    if (leaving_ == 0) return 0;
    Query query{.size = kPacketSize, .wanted = leaving_, .homes = kAllLanes};
    for (const int i : vectors_in(leaving_)) {
      const Float t = load(exit_, i);
      const Float width = fma(load(rays.spread, i), t, load(rays.width, i));
      const Float beyond = t + 16.0f * rounding_error(load(rays.origin, i), max(t, magnitude));
      store(fma(load(rays.direction, i), beyond, load(rays.origin, i)), query.position, i);
      store(width, query.width, i);
    }
    Floats field;
    evaluate_field(pruned.parts, query, field);
    LaneSet ended = 0;
    for (const int i : vectors_in(leaving_)) {
      const Float rounding = rounding_error(load(query.position, i), magnitude);
      const Mask out = load(leaving_, i) & (load(field, i) > rounding) & (load(exit_, i) < load(hits.t, i));
      for (Floats* length : {&hits.t, &hits.stop}) store(select(out, load(exit_, i), load(*length, i)), *length, i);
      ended |= lanes_of(out, i);
    }
    hits.lanes |= ended;
    return ended;
  }

 private:
  const Cones& cones_;
  Floats exit_;
  LaneSet leaving_ = 0;
};

// Marches `lanes` as far as their hits.t. `side` is 1 outside the solids and -1 inside.
void march_field(Workspace& work, const Rays& rays, LaneSet lanes, float side, float margin, Hits& hits) {
  const MarchSettings& settings = work.scene.world.march;
  const float near_widths = 2 * std::max(1.0f, settings.precision);
  const Floats& end = hits.t;
  Floats start;
  Floats radius;
  Floats slope;
  for (const int i : vectors_in(lanes)) {
    store(0.0f, start, i);
    store(near_widths * load(rays.width, i), radius, i);
    store(max(near_widths * load(rays.spread, i), kLeastSlope), slope, i);
  }
  if (side < 0) {
    leave_grounds(work.pruner.tape(), rays, lanes, start);
    for (const int i : vectors_in(lanes)) {
      lanes &= ~lanes_of(load(start, i) > load(end, i), i);
      store(min(load(start, i), load(end, i)), start, i);
    }
  }
  const Cones cones{rays.origin, rays.direction, start, end, radius, slope, lanes};
  Pruned pruned;
  // A scene that coarsens the march gets what it asks for, on plain solids too.
  const bool sifts = settings.precision <= MarchSettings{}.precision && settings.max_steps >= MarchSettings{}.max_steps;
  if (side > 0) {
    EntrySieve sieve(cones, margin / near_widths, hits);
    work.pruner.prune(cones, Grounds::left_out, pruned, sifts ? &sieve : nullptr);
    work.counts.steps += sieve.steps();
    hits.stop = hits.t;
    pruned.lanes &= ~hits.inside;
    for (const int i : vectors_in(pruned.lanes)) pruned.lanes &= ~lanes_of(load(pruned.enter, i) > load(end, i), i);
  } else {
    ExitSieve sieve(cones);
    work.pruner.prune(cones, Grounds::included, pruned, sifts ? &sieve : nullptr);
    pruned.lanes &= ~sieve.settle(rays, pruned, work.pruner.tape().magnitude(), hits);
  }
  if (pruned.lanes == 0) return;
  const Floats fixed_end = end;
  sphere_trace(work, rays, {rays.origin, rays.direction, start, fixed_end, radius, slope, lanes}, pruned, side, hits);
}

}  // namespace

void march(Workspace& work, const Rays& rays, Hits& hits, const MarchOptions& options) {
  const float far = work.view.max_distance;
  hits.lanes = hits.inside = hits.grazing = hits.rough = hits.skimming = 0;
  options.end != nullptr ? void(hits.t = *options.end) : fill(hits.t, far);
  fill(hits.gap, 0);
  fill(hits.steps, 0);
  work.counts.rays += std::popcount(rays.lanes);

  meet_grounds(work, rays, hits);
  march_field(work, rays, rays.lanes & ~hits.inside, 1, options.margin, hits);
  if (hits.inside == 0) return;

  hits.lanes &= ~hits.inside;
  hits.rough &= ~hits.inside;
  for (const int i : vectors_in(hits.inside)) store(select(load(hits.inside, i), far, load(hits.t, i)), hits.t, i);
  march_field(work, rays, hits.inside, -1, 0, hits);
}

ISOMARCH_LANES_END
