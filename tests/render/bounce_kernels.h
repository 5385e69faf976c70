// The ray that leaves a pixel's hit, for tests that have no lanes.
#pragma once

#include "render/stage.h"

namespace isomarch {

struct BouncedRay {
  vec3 origin, direction, dx_origin, dx_direction, dy_origin, dy_direction;
};

ISOMARCH_KERNEL(BouncedRay bounce_at(const Stage& stage, int x, int y, bool through))

}  // namespace isomarch
