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

// One texture read, by texture() or a related function, for one SIMD vector of points. `level` is the level of detail.
// Any of the inputs may be NaN or infinite.
struct alignas(64) Fetch {
  static constexpr int kMostLanes = 16;
  float coordinate[3][kMostLanes];
  float level[kMostLanes];
  float color[3][kMostLanes];  // the answer
};

using ChannelReader = std::function<void(int channel, Fetch& fetch)>;

}  // namespace isomarch::glsl
