// What a texture needs to know of the surface that it is looked up on.
#pragma once

#include "math/vector.lanes.h"

ISOMARCH_LANES_BEGIN

// A surface point with its unit normal. dpdx and dpdy lead to where the rays of the next pixel to the right and the
// next one down meet its tangent plane.
struct SurfacePoint {
  Vec3 position, dpdx, dpdy, normal;
};

ISOMARCH_LANES_END
