// What a compiled shader reads and writes in one run.
#pragma once

#include <functional>

#include "math/isa.h"

namespace isomarch::glsl {

// Up to kPacketSize points, as one row for each coordinate or result.
struct alignas(64) Packet {
  float point[3][kPacketSize];
  float result[4][kPacketSize];
};

// A call of texture() or its kin, for one vector of points. Any of the numbers may be NaN or endless.
struct alignas(64) Fetch {
  static constexpr int kMostLanes = 16;
  float coordinate[3][kMostLanes];
  float level[kMostLanes];
  float color[3][kMostLanes];  // the answer
};

using ChannelReader = std::function<void(int channel, Fetch& fetch)>;

}  // namespace isomarch::glsl
