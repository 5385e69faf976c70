// A packet of rays, each with the two differential rays of the next pixel to the right and the next one down.
#pragma once

#include "math/packet.h"

namespace isomarch {

// A neighbouring ray, as its difference from the main one.
struct Differential {
  Points origin, direction;
};

struct Rays {
  Points origin, direction;  // the direction has unit length
  Differential dx, dy;
  // At distance t along the ray, a pixel is width + spread x t across. `width` is always positive.
  Floats width, spread;
  LaneSet lanes;  // the others hold finite numbers that mean nothing
};

// In a picture of very few pixels, geometry is still resolved as if a pixel spanned no more than this many radians.
inline constexpr float kWidestSpread = 0.02f;

}  // namespace isomarch
