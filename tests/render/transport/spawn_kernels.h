// The ray that leaves a pixel's hit, for tests that have no lanes.
#pragma once

#include "render/scene/view.h"

namespace isomarch {

struct BouncedRay {
  vec3 origin, direction, dx_origin, dx_direction, dy_origin, dy_direction;
};

ISOMARCH_KERNEL(BouncedRay bounce_at(const View& view, int x, int y, bool through))

}  // namespace isomarch
