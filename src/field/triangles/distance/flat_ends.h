// Lengthening a mesh that is a cutter, for the reasons given in field/compile/open_cuts.h.
#pragma once

#include <memory>

#include "field/triangles/distance/solid.h"

namespace isomarch::triangles {

// The solid with the faces that lie in the sides of its box drawn out by these lengths, or null if that changes
// nothing. The lengths, and the coordinates in which the result is given, are the unit coordinates of `solid`.
std::shared_ptr<const Solid> with_ends_moved(const Solid& solid, const vec3& below, const vec3& above);

}  // namespace isomarch::triangles
