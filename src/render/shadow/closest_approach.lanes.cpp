#include "render/shadow/closest_approach.lanes.h"

ISOMARCH_LANES_BEGIN
namespace {

// Each iteration narrows the bracket by about the golden ratio.
constexpr int kMostIterations = 9;
constexpr float kAgreement = 0.001f;

// Adds a fourth point to the bracket, and returns the three points that still enclose the minimum.
HWY_INLINE Bracket narrowed(const Bracket& old, Float x, Float clearance) {
  const Mask before = x < old.x[1];
  const Mask lower = clearance < old.clearance[1];
  const auto pick = [&](const Float(&was)[3], Float added, Float(&now)[3]) HWY_ATTR {
    now[0] = select(before, select(lower, was[0], added), select(lower, was[1], was[0]));
    now[1] = select(lower, added, was[1]);
    now[2] = select(before, select(lower, was[1], was[2]), select(lower, was[2], added));
  };
  Bracket bracket;
  pick(old.x, x, bracket.x);
  pick(old.clearance, clearance, bracket.clearance);
  return bracket;
}

}  // namespace

void ClosestApproach::settle(std::span<const TapeEntry> parts, const Penumbra& penumbra, const Points& direction,
                             float side, Floats& least) {
  // Refine only the minima that may still darken their rays.
  LaneSet open = 0;
  for (const int i : vectors_in(lanes_)) {
    const Float lowest = load(least, i);
    open |= lanes_of((lowest > kDark) & (load(minimum_, i) < min(lowest + 0.1f, 1.1f)), i) & lanes_;
  }
  LaneSet agreed = 0;  // estimates must agree twice running, since once may be chance
  for (int iteration = 0; iteration < kMostIterations && open != 0; iteration++) {
    Ghosts ghosts;
    Query query;
    query.ghosts = &ghosts;
    query.size = 0;
    query.wanted = 0;
    query.rays = open;
    Floats places;
    for (const int i : vectors_in(open)) {
      const Bracket bracket = at(i);
      // Place the next sample at the golden section of the bracket's longer side.
      const Float in = bracket.x[1] - bracket.x[0];
      const Float out = bracket.x[2] - bracket.x[1];
      const Float x = bracket.x[1] + 0.382f * select(out > in, out, -in);
      store(x, places, i);
      const Float t = select(load(open, i), -1.0f / x, 0.0f);
      store(fma(load(direction, i), t, load(penumbra.origin, i)), query.position, query.size);
      store(load(penumbra.pixel, i), query.width, query.size);
      query.wanted |= (open & whole_vector(i)) >> i << query.size;
      query.homes |= whole_vector(i);
      query.size += kLanes;
    }
    FieldSample sample;
    evaluate(parts, query, sample);
    int slot = 0;
    for (const int i : vectors_in(open)) {
      const Mask sampled = load(open, i);
      const Float x = load(places, i);
      const Float clearance = min(side * load(sample.distance, slot) / penumbra.width(-1.0f / x, i), kClear);
      slot += kLanes;
      const Bracket bracket = narrowed(at(i), x, max(clearance, 0.0f));
      const Float least_here = min(bracket.minimum(), bracket.clearance[1]);
      const LaneSet agrees = lanes_of(abs(least_here - load(minimum_, i)) < kAgreement, i);
      open &= ~(agrees & agreed);
      agreed = (agreed & ~whole_vector(i)) | agrees;
      keep(sampled, bracket, i);
      store(select(sampled, least_here, load(minimum_, i)), minimum_, i);
    }
  }
  for (const int i : vectors_in(lanes_)) store(min(load(least, i), load(minimum_, i)), least, i);
}

ISOMARCH_LANES_END
