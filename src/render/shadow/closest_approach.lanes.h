// Finds the minimum clearance (see penumbra.lanes.h) along a shadow ray. The minimum usually falls between two steps,
// and missing it shows as bands in the penumbra.
#pragma once

#include "field/evaluate/evaluate.lanes.h"
#include "render/shadow/penumbra.lanes.h"

ISOMARCH_LANES_BEGIN

// A bracketed minimum: three places along a shadow ray, of which the middle one has the least clearance. `x` is -1 / t,
// where t is the distance along the ray.
struct Bracket {
  Float x[3], clearance[3];

  // Estimates the minimum by parabolic interpolation. Beside a corner or an edge, the squared clearance is a parabola
  // in 1 / t.
  HWY_INLINE Float minimum() const {
    const Float step_in = x[1] - x[0];
    const Float span = x[2] - x[0];
    // Fit the parabola by divided differences.
    const Float slope_in = (square(clearance[1]) - square(clearance[0])) / step_in;
    const Float slope_out = (square(clearance[2]) - square(clearance[1])) / (x[2] - x[1]);
    const Float curve = max(slope_out - slope_in, 1e-30f);
    const Float slope = fma(curve, step_in / span, slope_in);
    // Go from the middle point to the parabola's vertex.
    const Float back = 0.5f * span * (slope / curve);
    return sqrt(max(square(clearance[1]) - 0.5f * slope * back, 0.0f));
  }
};

// Keeps the bracket with the lowest minimum for each of a packet's shadow rays.
class ClosestApproach {
 public:
  HWY_INLINE ClosestApproach() { fill(minimum_, kClear); }

  // Offers a bracket in the lanes that have `found` one, and keeps it if its minimum is the lowest so far. Returns the
  // minimum of the bracket that is not kept.
  HWY_INLINE Float add(Mask found, const Bracket& bracket, int i) {
    const Float least_here = select(found, min(bracket.minimum(), bracket.clearance[1]), kClear);
    const Float kept = load(minimum_, i);
    keep((least_here < kept) | every_lane((lanes_ & whole_vector(i)) == 0), bracket, i);
    store(min(least_here, kept), minimum_, i);
    lanes_ |= lanes_of(least_here < kept, i);
    return max(least_here, kept);
  }

  // Refines the kept minimum by golden-section search, because the parabola is a poor fit at a CSG crease. The search
  // samples the field inside the bracket until successive estimates agree. Lowers `least` to the result. `side` is 1
  // outside the solids and -1 inside.
  void settle(std::span<const TapeEntry> parts, const Penumbra& penumbra, const Points& direction, float side,
              Floats& least);

 private:
  HWY_INLINE void keep(Mask which, const Bracket& bracket, int i) {
    for (int k = 0; k < 3; k++) {
      store(select(which, bracket.x[k], load(x_[k], i)), x_[k], i);
      store(select(which, bracket.clearance[k], load(clearance_[k], i)), clearance_[k], i);
    }
  }
  HWY_INLINE Bracket at(int i) const {
    return {{load(x_[0], i), load(x_[1], i), load(x_[2], i)},
            {load(clearance_[0], i), load(clearance_[1], i), load(clearance_[2], i)}};
  }

  Floats x_[3], clearance_[3];  // in the vectors that hold any of `lanes_`
  Floats minimum_;
  LaneSet lanes_ = 0;
};

ISOMARCH_LANES_END
