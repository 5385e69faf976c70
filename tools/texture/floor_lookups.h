// Many look-ups on the plane y = 0, through the renderer's own entry point.
#pragma once

#include <array>
#include <vector>

#include "math/isa.h"
#include "texture/texture.h"

namespace isomarch {

// Their number is a multiple of kPacketSize.
struct FloorFootprints {
  std::vector<float> u, v, dudx, dvdx, dudy, dvdy;
};

using ColorPlanes = std::array<std::vector<float>, 3>;

ISOMARCH_KERNEL(void look_up_floor(const Paint& paint, const FloorFootprints& footprints, ColorPlanes& colors))

}  // namespace isomarch
