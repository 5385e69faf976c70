// Chooses a camera position by sampling the field, for a world about which nothing else is known.
#pragma once

#include <span>

#include "field/compile/shape.h"

namespace isomarch {

struct Viewpoint {
  dvec3 position, target;
  bool is_roofed = false;  // little of the sky reaches it
};

struct Lens {
  float tan_half_fov;  // vertical
  float aspect;        // width over height
};

// Frames a subject that stands alone, on a floor or in a room. If the surface is unbounded, this tries many positions
// outside the solid, and takes the one that shows the most detail and depth.
Viewpoint find_view(std::span<const Shape> objects, const Lens& lens);

}  // namespace isomarch
