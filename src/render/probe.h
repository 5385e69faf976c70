// What the renderer computes at one place, by the code that it renders with.
#pragma once

#include "render/stage.h"

namespace isomarch {

ISOMARCH_KERNEL(PixelProbe probe_pixel(const Stage& stage, int x, int y))
ISOMARCH_KERNEL(PointProbe probe_point(const Stage& stage, const dvec3& point))

}  // namespace isomarch
