// From the triangles of a real file, which may have holes, flipped faces and overlapping parts, to a solid.
#pragma once

#include <optional>

#include "field/triangles/box_tree.h"

namespace isomarch::triangles {

struct Repaired {
  // The solid is where this surface's winding number is not 0.
  Surface closed;
  BoxTree tree;  // of `closed`
  // The solid's own surface, facing outward, if that is not all of `closed`.
  std::optional<Surface> boundary;
  // The triangles that enclose nothing, and are not buried in the solid.
  Surface sheets;
};

// `welded` is from weld(). Faces that are within `tolerance` of each other touch.
Repaired repair(Surface welded, double tolerance);

}  // namespace isomarch::triangles
