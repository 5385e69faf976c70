// Steps rays through the distance field so that pruning cannot change the result. The derivation is in
// docs/architecture.md, under "The lattice walk"; see also "Pruning".
//
// Each ray is the axis of a cone. A place on the ray is given by its distance u from the cone's apex, in the scene's
// own unit of length, so the cone's radius there is slope x u. The lattice is the set of values of u whose low bits, as
// floats, are all 0.
//
// A ray is `near` where the field is below the cone's radius, and there it steps by the field. Elsewhere it jumps
// ahead, but only to a lattice point, and never over one that may be near. So it always enters a near stretch at that
// stretch's first lattice point, whatever the far values were and wherever it was started.
//
// Steps are over-relaxed (Keinert et al. 2014; Balint and Valasek 2018): a ray goes as far as it could if the surface
// were flat, and comes back if the field there does not prove the stretch between to be empty.
#pragma once

#include <utility>

#include "field/evaluate/evaluate.lanes.h"
#include "field/evaluate/prune.lanes.h"

ISOMARCH_LANES_BEGIN

// The smallest slope of a cone. A smaller one would give a finer lattice, which only adds steps.
inline constexpr float kLeastSlope = 0x1p-9f;

class LatticeWalk {
 public:
  // What one vector of rays found.
  struct Place {
    Float t, radius;
    Float step, distance;  // see FieldSample; positive on the ray's own side, and the distance is at most the radius
    Mask stands;           // the ray is live and did not go too far; in other lanes, the rest means nothing
    Mask near;
    Mask unknown, rough;  // the nearest part has that kind of Zero
  };

  // Lattice points are at most `spacing` radii apart. `side` is 1 outside the solids and -1 inside.
  // Starts each ray where it may first be near.
  HWY_INLINE LatticeWalk(const Cones& cones, const Pruned& pruned, float spacing, float side, float unit)
      : cones_(cones), pruned_(pruned), side_(side), unit_(unit), per_unit_(1 / unit), live_(pruned.lanes) {
    for (const int i : vectors_in(live_)) {
      const Float slope = load(cones.slope, i);
      const Float apex = load(cones.radius, i) * per_unit_ / slope;
      const Float power_of_two = float_from_bits(float_bits(min(slope * spacing, 0.25f)) & 0x7f800000);
      store(apex, apex_, i);
      store(1.0f / (1.0f + slope), shrink_, i);
      store(float_from_bits(to_int(power_of_two * 0x1p23f) - 1), low_bits_, i);
      const Float start = load(cones.start, i);
      const Float enter = select(load(live_, i), load(pruned.enter, i), start);
      const Float u = select(enter > start, point_after(u_at(enter, i), i), u_at(start, i));
      for (Floats* state : {&u_, &safe_u_, &last_u_}) store(u, *state, i);
      store(0.0f, last_free_, i);
      store(u_at(load(cones.end, i), i), end_u_, i);
      store(u_at(load(pruned.exit, i), i), exit_u_, i);
    }
  }

  // See Query::tolerated_shortfall.
  HWY_INLINE void tolerate_shortfall(float most) { query_.tolerated_shortfall = most; }

  HWY_INLINE LaneSet live() const { return live_; }
  HWY_INLINE Float t(int i) const { return (load(u_, i) - load(apex_, i)) * unit_; }

  // Takes rays out of the walk, and returns those of them that were live. resume() lets them go on.
  HWY_INLINE LaneSet pause(LaneSet lanes) { return std::exchange(live_, live_ & ~lanes) & lanes; }
  HWY_INLINE void resume(LaneSet lanes) { live_ |= lanes; }

  // Reads the field where the live rays are. Then call look() and advance() once for each live vector, in order.
  HWY_INLINE void read(const Floats& width, const Floats& spread) {
    // Each vector reads these copies, so that it need not wait for the one before it to update the sets.
    round_ = {live_, live_ & ~std::exchange(leapt_, leapt_ & ~live_), was_near_};
    read(live_, u_, width, spread);
  }

  // Finds Place::distance at any places on some of the rays, and leaves the walk where it is.
  void measure(LaneSet lanes, const Floats& t, const Floats& width, const Floats& spread, Floats& distance) {
    Floats u;
    for (const int i : vectors_in(lanes)) store(select(load(lanes, i), u_at(load(t, i), i), load(u_, i)), u, i);
    read(lanes, u, width, spread);
    for (const int i : vectors_in(lanes)) {
      const Float radius = load(radii_, slot_);
      store(clamp(side_ * load(sample_.distance, slot_), -radius, radius), distance, i);
      slot_ += kLanes;
    }
  }

  HWY_INLINE Place look(int i) {
    const Float u = load(u_, i);
    const Float radius = radius_at(i);
    const Float step = side_ * load(sample_.step, slot_);
    const Float distance = min(side_ * load(sample_.distance, slot_), radius);
    const Mask unknown = load(sample_.unknown, slot_) & (distance < radius);
    const Mask rough = load(sample_.rough, slot_) & (distance < radius);
    slot_ += kLanes;
    // An over-relaxed step stands if the empty stretch behind this place meets the one ahead of the last place.
    const Float free_behind = select(load(round_.was_near, i), min(step, radius), step - radius) * per_unit_;
    const Mask proven = (u <= load(safe_u_, i)) | (u - free_behind <= load(last_u_, i) + load(last_free_, i));
    return {t(i), radius, step, distance, load(round_.may_stand, i) & proven, step < radius, unknown, rough};
  }

  // Ends the rays that have `stopped` or have nothing ahead, and moves the others on. A near one goes at least
  // `near_step`, and exactly that unless `relax_near`.
  HWY_INLINE void advance(const Place& at, Mask stopped, Float near_step, bool relax_near, int i) {
    const Float u = load(u_, i);
    // Find where a plain step, without over-relaxation, leads.
    const Float step = at.step * per_unit_;
    const Float free = select(at.near, step, max((u + step) * load(shrink_, i) - u, 0.0f));
    const Float near_u = max(fma(near_step, per_unit_, u), u * (1 + 0x1p-22f));
    const Float safe_u = select(at.stands, select(at.near, near_u, point_after(u + free, i)), load(safe_u_, i));

    // Over-relax. Near a flat surface the length of the empty stretch changes at a steady rate, so we can predict the
    // place whose empty stretch just touches this one.
    const Float gone = u - load(last_u_, i);
    const Float bold = u + kBoldness * 2 * free * gone / max(gone - (free - load(last_free_, i)), 0.4f * gone + 1e-30f);
    const Mask was_near = load(round_.was_near, i);
    const Mask steady = at.stands & (relax_near ? !(at.near ^ was_near) : !(at.near | was_near));
    const Float next = select(steady, max(safe_u, select(at.near, bold, point_before(bold, i))), safe_u);

    const Float end = load(end_u_, i);
    const Mask past_exit = (safe_u > load(exit_u_, i)) & !(at.near | was_near);
    const Mask ends = at.stands & (stopped | past_exit | (u >= end));
    live_ &= ~lanes_of(ends, i);
    store(select(load(round_.live, i) & !ends, min(next, end), u), u_, i);
    store(safe_u, safe_u_, i);
    store(select(at.stands, u, load(last_u_, i)), last_u_, i);
    store(select(at.stands, free, load(last_free_, i)), last_free_, i);
    was_near_ ^= lanes_of(at.stands & (at.near ^ was_near), i);
  }

  // After advance(), makes the next reading of some rays one at `t`. It does not stand, so they then go on as before.
  HWY_INLINE void leap(Mask which, Float t, int i) {
    store(select(which, u_at(min(t, load(cones_.end, i)), i), load(u_, i)), u_, i);
    leapt_ |= lanes_of(which, i);
  }
  HWY_INLINE void end(Mask which, int i) { live_ &= ~lanes_of(which, i); }

 private:
  // The fraction of the predicted step that is taken. The whole step would fail on the slightest concavity.
  static constexpr float kBoldness = 0.9f;

  // Only the vectors that hold any of the lanes are evaluated, side by side.
  HWY_INLINE void read(LaneSet lanes, const Floats& u, const Floats& width, const Floats& spread) {
    int size = 0;
    LaneSet wanted = 0;
    LaneSet homes = 0;
    for (const int i : vectors_in(lanes)) {
      const Float t = (load(u, i) - load(apex_, i)) * unit_;
      store(fma(load(cones_.direction, i), t, load(cones_.origin, i)), query_.position, size);
      store(fma(load(spread, i), t, load(width, i)), query_.width, size);
      store(load(u, i) * load(cones_.slope, i) * unit_, radii_, size);
      wanted |= (lanes & whole_vector(i)) >> i << size;
      homes |= whole_vector(i);
      size += kLanes;
    }
    query_.size = size;
    query_.wanted = wanted;
    query_.homes = homes;
    query_.rays = lanes;
    query_.ghosts = &ghosts_;
    evaluate(pruned_.parts, query_, sample_, &radii_);
    slot_ = 0;
  }

  HWY_INLINE Float radius_at(int i) const { return load(u_, i) * load(cones_.slope, i) * unit_; }
  HWY_INLINE Float u_at(Float t, int i) const { return fma(t, per_unit_, load(apex_, i)); }
  HWY_INLINE Float point_after(Float u, int i) const {
    return float_from_bits((float_bits(u) | float_bits(load(low_bits_, i))) + 1);
  }
  HWY_INLINE Float point_before(Float u, int i) const {
    return float_from_bits(float_bits(u) & (float_bits(load(low_bits_, i)) ^ -1));
  }

  const Cones& cones_;
  const Pruned& pruned_;
  float side_, unit_, per_unit_;
  LaneSet live_;
  LaneSet was_near_ = 0;  // at the last place that stood
  LaneSet leapt_ = 0;
  struct {
    LaneSet live, may_stand, was_near;
  } round_{};
  int slot_ = 0;
  Floats u_, apex_, shrink_, low_bits_, end_u_, exit_u_;
  Floats safe_u_;              // where a plain step from that place leads
  Floats last_u_, last_free_;  // that place, and the stretch after it that is known to hold nothing
  Query query_;
  Ghosts ghosts_;
  Floats radii_;  // of the query's lanes
  FieldSample sample_;
};

ISOMARCH_LANES_END
