// Walking through a packet one vector at a time. `i` is always the index of a vector's first lane.
#pragma once

#include <bit>

#include "math/packet.h"
#include "math/vector.lanes.h"

ISOMARCH_LANES_BEGIN

using Floats = PacketOf<Real>;
using Points = PointsOf<Real>;

HWY_INLINE Float load(const Floats& from, int i) { return load(from.lane + i); }
HWY_INLINE Vec3 load(const Points& from, int i) { return {load(from.x, i), load(from.y, i), load(from.z, i)}; }
HWY_INLINE Mask load(LaneSet from, int i) { return from_bits(from >> i); }
HWY_INLINE void store(Float value, Floats& to, int i) { store(value, to.lane + i); }
HWY_INLINE void store(const Vec3& value, Points& to, int i) {
  store(value.x, to.x, i);
  store(value.y, to.y, i);
  store(value.z, to.z, i);
}
HWY_INLINE LaneSet lanes_of(Mask mask, int i) { return LaneSet{to_bits(mask)} << i; }
HWY_INLINE LaneSet whole_vector(int i) { return first_of_packet(kLanes) << i; }

HWY_INLINE void fill(Floats& to, float value) {
  for (int i = 0; i < kPacketSize; i += kLanes) store(value, to, i);
}
HWY_INLINE void fill(Points& to, const vec3& value) {
  for (int i = 0; i < kPacketSize; i += kLanes) store(Vec3(value), to, i);
}

// The vectors that hold any of the set's lanes: for (const int i : vectors_in(set)).
struct VectorRange {
  LaneSet rest;
  HWY_INLINE VectorRange begin() const { return *this; }
  HWY_INLINE static VectorRange end() { return {0}; }
  HWY_INLINE bool operator!=(const VectorRange& other) const { return rest != other.rest; }
  HWY_INLINE int operator*() const { return std::countr_zero(rest) & -kLanes; }
  HWY_INLINE void operator++() { rest &= ~whole_vector(**this); }
};
HWY_INLINE VectorRange vectors_in(LaneSet set) { return {set}; }

ISOMARCH_LANES_END
