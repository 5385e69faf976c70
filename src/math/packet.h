// Storage for a packet (kPacketSize rays or points, one to a lane) as structures of arrays. packet.lanes.h moves the
// values to and from SIMD vectors.
#pragma once

#include <cstdint>

#include "math/isa.h"
#include "math/vector.h"

namespace isomarch {

// A choice among a packet's lanes: lane i is bit i.
using LaneSet = uint64_t;
inline constexpr LaneSet kAllLanes = ~LaneSet{0};

constexpr LaneSet first_of_packet(int count) { return count >= kPacketSize ? ~LaneSet{0} : (LaneSet{1} << count) - 1; }
constexpr bool has_lane(LaneSet set, int lane) { return (set >> lane & 1U) != 0; }

template <typename Number>
struct alignas(64) PacketOf {
  Number lane[kPacketSize];
  Number& operator[](int i) { return lane[i]; }
  Number operator[](int i) const { return lane[i]; }
};

template <typename Number>
struct PointsOf {
  PacketOf<Number> x, y, z;
  glm::vec<3, Number> operator[](int i) const { return {x[i], y[i], z[i]}; }
  void set(int i, const glm::vec<3, Number>& v) {
    x[i] = v.x;
    y[i] = v.y;
    z[i] = v.z;
  }
};

using Floats = PacketOf<float>;
using Points = PointsOf<float>;

}  // namespace isomarch
