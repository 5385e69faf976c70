// Moving some of a packet's lanes to its front, so that work on a few scattered ones takes only a few vectors.
#pragma once

#include <array>
#include <bit>

#include "math/packet.lanes.h"

ISOMARCH_LANES_BEGIN

class PackedLanes {
 public:
  // `chosen` is not empty. The last vector is filled up with copies of the first of them.
  explicit PackedLanes(LaneSet chosen) {
    for (LaneSet rest = chosen; rest != 0; rest &= rest - 1) homes_[count_++] = std::countr_zero(rest);
    for (int i = count_; i < size(); i++) homes_[i] = homes_[0];
  }

  // A whole number of vectors.
  int size() const { return (count_ + kLanes - 1) / kLanes * kLanes; }
  LaneSet lanes() const { return first_of_packet(count_); }

  void pack(const Floats& from, Floats& to) const {
    for (int i = 0; i < size(); i += kLanes) store(gather(from.lane, load(&homes_[i])), to, i);
  }
  void pack(const Points& from, Points& to) const {
    for (Floats Points::*axis : {&Points::x, &Points::y, &Points::z}) pack(from.*axis, to.*axis);
  }

  // These write only the chosen lanes of `to`.
  void unpack(const Floats& from, Floats& to) const {
    for (int i = 0; i < count_; i++) to[homes_[i]] = from[i];
  }
  void unpack(const Points& from, Points& to) const {
    for (Floats Points::*axis : {&Points::x, &Points::y, &Points::z}) unpack(from.*axis, to.*axis);
  }
  LaneSet unpack(LaneSet packed) const {
    LaneSet result = 0;
    for (LaneSet rest = packed & lanes(); rest != 0; rest &= rest - 1)
      result |= LaneSet{1} << homes_[std::countr_zero(rest)];
    return result;
  }

 private:
  std::array<int32_t, kPacketSize> homes_;
  int count_ = 0;
};

ISOMARCH_LANES_END
