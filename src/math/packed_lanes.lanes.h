// Moving some of a packet's lanes to its front, so that work on a few scattered ones takes only a few vectors.
#pragma once

#include <bit>

#include "math/packet.lanes.h"

ISOMARCH_LANES_BEGIN

class PackedLanes {
 public:
  // `chosen` is not empty. The last vector is filled up with copies of the first of them.
  HWY_INLINE explicit PackedLanes(LaneSet chosen) : chosen_(chosen), count_(std::popcount(chosen)) {}

  // A whole number of vectors.
  HWY_INLINE int size() const { return (count_ + kLanes - 1) / kLanes * kLanes; }
  HWY_INLINE LaneSet lanes() const { return first_of_packet(count_); }

  HWY_INLINE void pack(const Floats& from, Floats& to) const {
    int next = 0;
    for (const int i : vectors_in(chosen_)) {
      compress(load(from, i), load(chosen_, i), to.lane + next);
      next += std::popcount(chosen_ & whole_vector(i));
    }
    const int last = size() - kLanes;
    store(select(first_lanes(count_ - last), load(to, last), from[std::countr_zero(chosen_)]), to, last);
  }
  HWY_INLINE void pack(const Points& from, Points& to) const {
    for (Floats Points::*axis : {&Points::x, &Points::y, &Points::z}) pack(from.*axis, to.*axis);
  }

  // These write only the chosen lanes of `to`.
  HWY_INLINE void unpack(const Floats& from, Floats& to) const {
    int next = 0;
    for (const int i : vectors_in(chosen_)) {
      const auto bits = static_cast<uint32_t>((chosen_ & whole_vector(i)) >> i);
      expand(from.lane + next, bits, to.lane + i);
      next += std::popcount(bits);
    }
  }
  HWY_INLINE void unpack(const Points& from, Points& to) const {
    for (Floats Points::*axis : {&Points::x, &Points::y, &Points::z}) unpack(from.*axis, to.*axis);
  }
  HWY_INLINE LaneSet unpack(LaneSet packed) const {
    LaneSet result = 0;
    for (LaneSet rest = chosen_; rest != 0 && packed != 0; rest &= rest - 1, packed >>= 1U) {
      result |= (packed & 1U) << std::countr_zero(rest);
    }
    return result;
  }

 private:
  LaneSet chosen_;
  int count_;
};

ISOMARCH_LANES_END
