// Evaluating a costly node for only those lanes that it can affect.
#pragma once

#include "field/compile/tape.h"
#include "field/query.lanes.h"
#include "field/solids/solids.lanes.h"
#include "math/packed_lanes.lanes.h"

ISOMARCH_LANES_BEGIN

// Some of a query's lanes, as a query of their own. They are packed together if that saves a vector.
class Subquery {
 public:
  // `lanes` is not empty.
  HWY_INLINE Subquery(const Query& whole, LaneSet lanes) : whole_(whole), lanes_(lanes), packing_(lanes) {
    packs_ = packing_.size() < whole.size;
    query_.size = packs_ ? packing_.size() : whole.size;
    query_.wanted = packs_ ? packing_.lanes() : lanes;
    query_.refined = whole.refined;
    query_.safe = whole.safe;
    query_.rays = whole.rays;
    query_.tolerated_shortfall = whole.tolerated_shortfall;
    if (whole.ghosts != nullptr) {
      ghosts_.removed = whole.ghosts->removed;
      query_.ghosts = &ghosts_;
    }
    for (Floats Points::*axis : {&Points::x, &Points::y, &Points::z}) take(whole.position.*axis, query_.position.*axis);
    take(whole.width, query_.width);
  }
  Subquery(const Subquery&) = delete;
  Subquery& operator=(const Subquery&) = delete;

  HWY_INLINE const Query& query() const { return query_; }

  // Moves values from the whole query's lanes to this one's.
  HWY_INLINE void take(const Floats& from, Floats& to) const {
    if (packs_) return packing_.pack(from, to);
    for (int i = 0; i < query_.size; i += kLanes) store(load(from, i), to, i);
  }

  // Moves values back, and leaves the other lanes of `to` as they are.
  HWY_INLINE void give(const Floats& from, Floats& to) const {
    if (packs_) return packing_.unpack(from, to);
    for (const int i : vectors_in(lanes_)) store(select(load(lanes_, i), load(from, i), load(to, i)), to, i);
  }

  // Passes on the ghosts that have been reported.
  HWY_INLINE void give_ghosts() const {
    if (ghosts_.lanes != 0) whole_.ghosts->lanes |= packs_ ? packing_.unpack(ghosts_.lanes) : ghosts_.lanes;
  }

 private:
  const Query& whole_;
  LaneSet lanes_;
  PackedLanes packing_;
  bool packs_;
  Ghosts ghosts_;
  Query query_;
};

// A lower bound on a node's field, where it is above 0: what the node's box alone shows.
class BoxBound {
 public:
  HWY_INLINE BoxBound(const vec3& low, const vec3& high, float rise) : low_(low), high_(high), rise_(rise) {}
  HWY_INLINE explicit BoxBound(const Instruction& node) : BoxBound(node.box_low, node.box_high, node.rise) {}

  HWY_INLINE Float operator()(const Vec3& p) const { return distance_outside(p, low_, high_) * rise_; }
  HWY_INLINE Float raise(Float field, const Vec3& p) const {
    const Float bound = (*this)(p);
    return select(bound > 0.0f, max(field, bound), field);
  }

 private:
  vec3 low_, high_;
  float rise_;
};

// Those of the lanes in which the node's field may be less than `limit`.
HWY_INLINE LaneSet lanes_near(const Instruction& node, const Points& position, LaneSet lanes, const Floats& limit) {
  const BoxBound bound(node);
  LaneSet near = 0;
  for (const int i : vectors_in(lanes)) near |= lanes_of(bound(load(position, i)) <= max(load(limit, i), 0.0f), i);
  return near & lanes;
}

ISOMARCH_LANES_END
