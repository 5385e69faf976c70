// Walking rays through a field in a way that pruning cannot change.
//
// A ray is `near` where the field is below its radius, which grows along it. There it steps by the field. Elsewhere it
// jumps ahead, but only ever to a point of a fixed lattice, and never over one that may be near. So it always enters a
// near stretch at that stretch's first lattice point, whatever the far values were and wherever it was started.
//
// A place on the ray is its distance u from the apex of its cone, so that the radius is slope x u. The lattice is the
// floats whose low bits are all 0.
#pragma once

#include "field/evaluate.lanes.h"
#include "field/prune.lanes.h"

ISOMARCH_LANES_BEGIN

// Finer lattices only add steps.
inline constexpr float kLeastSlope = 0x1p-9f;

class LatticeWalk {
 public:
  // Lattice points are at most `spacing` radii apart. Starts each ray where it may first be near.
  HWY_INLINE LatticeWalk(const Cones& cones, const Pruned& pruned, float spacing) : cones_(cones), pruned_(pruned) {
    for (const int i : vectors_in(pruned.lanes)) {
      const Float slope = load(cones.slope, i);
      const Float apex = load(cones.radius, i) / slope;
      const Float power_of_two = float_from_bits(float_bits(min(slope * spacing, 0.25f)) & 0x7f800000);
      store(apex, apex_, i);
      store(1.0f / (1.0f + slope), shrink_, i);
      store(float_from_bits(to_int(power_of_two * 0x1p23f) - 1), low_bits_, i);
      const Float start = load(cones.start, i);
      const Float enter = select(load(pruned.lanes, i), load(pruned.enter, i), start);
      store(select(enter > start, next_point(apex + enter, i), apex + start), u_, i);
    }
  }

  HWY_INLINE Float t(int i) const { return load(u_, i) - load(apex_, i); }
  HWY_INLINE Float radius(int i) const { return load(u_, i) * load(cones_.slope, i); }

  // Reads the field where the `live` rays are. Their vectors come side by side in `out`, in order.
  HWY_INLINE void read(LaneSet live, const Floats& width, const Floats& spread, Reading& out) {
    int size = 0;
    query_.wanted = 0;
    for (const int i : vectors_in(live)) {
      store(fma(load(cones_.direction, i), t(i), load(cones_.origin, i)), query_.position, size);
      store(fma(load(spread, i), t(i), load(width, i)), query_.width, size);
      query_.wanted |= (live & whole_vector(i)) >> i << size;
      size += kLanes;
    }
    query_.size = size;
    evaluate(pruned_.parts, query_, out);
  }

  // Moves the `going` rays on: the near ones by `step`, the others as far as `clear`, their distance to any surface,
  // allows. None goes beyond its end.
  HWY_INLINE void advance(Mask going, Mask near, Float step, Float clear, int i) {
    const Float u = load(u_, i);
    const Float onward = max(u + step, u * (1 + 0x1p-22f));
    const Float next = select(near, onward, next_point(max((u + clear) * load(shrink_, i), u), i));
    store(select(going, min(next, last_u(i)), u), u_, i);
  }
  HWY_INLINE Mask at_end(int i) const { return load(u_, i) >= last_u(i); }
  HWY_INLINE Mask past_exit(int i) const { return load(u_, i) > load(apex_, i) + load(pruned_.exit, i); }

 private:
  HWY_INLINE Float last_u(int i) const { return load(apex_, i) + load(cones_.end, i); }
  HWY_INLINE Float next_point(Float u, int i) const {
    return float_from_bits((float_bits(u) | float_bits(load(low_bits_, i))) + 1);
  }

  const Cones& cones_;
  const Pruned& pruned_;
  Floats u_, apex_, shrink_, low_bits_;
  Query query_;
};

ISOMARCH_LANES_END
