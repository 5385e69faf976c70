// How large a solid is. Its bounds may be far wider than that, or even endless.
#pragma once

#include <span>

#include "field/compile/shape.h"
#include "math/isa.h"

namespace isomarch::meshing {

// A box that holds the object. Where its bounds are endless, as those of an intersection of planes or of some GLSL
// functions are, its field is surveyed. The result is endless if that leaves any doubt.
Box box_around(const Shape& object, Isa isa);

inline bool is_endless(const Shape& object, Isa isa) {
  const Box box = box_around(object, isa);
  return !box.empty() && !box.bounded();
}

// About the smallest box around the objects' surface within `box`. It is empty if there is none.
Box fitted_box(std::span<const Shape> objects, const Box& box, Isa isa);

}  // namespace isomarch::meshing
