// A place for the camera in a world of which only the field is known.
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

// Frames what stands alone, on a floor or in a room. In an endless field, it tries many places outside the
// solid, and takes the one that sees the most shape and depth.
Viewpoint find_view(std::span<const Shape> objects, const Lens& lens);

}  // namespace isomarch
