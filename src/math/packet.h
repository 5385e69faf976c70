// Storage for a packet (kPacketSize rays or points, one to a lane) as structures of arrays. packet.lanes.h moves the
// values to and from SIMD vectors.
#pragma once

#include <cstdint>

#include "math/isa.h"
#include "math/vector.h"

namespace isomarch {

// A choice among a packet's lanes: lane i is bit i.
using LaneSet = uint64_t;

constexpr LaneSet first_of_packet(int count) { return count >= kPacketSize ? ~LaneSet{0} : (LaneSet{1} << count) - 1; }
constexpr bool has_lane(LaneSet set, int lane) { return (set >> lane & 1U) != 0; }

struct alignas(64) Floats {
  float lane[kPacketSize];
  float& operator[](int i) { return lane[i]; }
  float operator[](int i) const { return lane[i]; }
};

struct Points {
  Floats x, y, z;
  vec3 operator[](int i) const { return {x[i], y[i], z[i]}; }
  void set(int i, const vec3& v) {
    x[i] = v.x;
    y[i] = v.y;
    z[i] = v.z;
  }
};

}  // namespace isomarch
