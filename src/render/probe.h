// What the renderer computes at one place, by the code that it renders with.
#pragma once

#include "render/scene/view.h"

namespace isomarch {

ISOMARCH_KERNEL(PixelProbe probe_pixel(const View& view, int x, int y))
ISOMARCH_KERNEL(PointProbe probe_point(const View& view, const dvec3& point))

}  // namespace isomarch
