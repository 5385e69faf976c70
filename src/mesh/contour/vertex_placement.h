// Where a loop's vertex goes: to the point that best fits the tangent planes at the loop's crossings. This is the
// quadratic error function (QEF) of dual contouring (Ju et al. 2002). Lengths are in cells.
#pragma once

#include <array>
#include <span>

#include "math/vector.h"

namespace isomarch::meshing {

struct Crossing {
  vec3 position, normal;
  // The position, drawn a little toward the middle of its edge. The planes leave a vertex free to slide along a face
  // or a crease, and it stays near the mean of these. That keeps vertices apart where the surface meets a lattice
  // point.
  vec3 anchor;
};

struct VertexPlaces {
  vec3 safe;  // in the cell
  // A corner or a crease may lie outside all the cells that see its faces. These are such places, the sharpest first.
  // They are better than `safe` if the field confirms that they are on the surface.
  std::array<vec3, 2> sharper;
  int sharper_count = 0;
};

// No place is farther than this from the mean of the anchors.
inline constexpr float kFarthestPlace = 3;

// `cell` is the cell's lowest corner.
VertexPlaces place_vertex(std::span<const Crossing* const> crossings, const vec3& cell);

}  // namespace isomarch::meshing
