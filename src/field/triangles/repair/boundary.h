// Removing the walls that lie inside a solid, where its parts overlap or touch.
#pragma once

#include <optional>
#include <span>

#include "field/triangles/box_tree.h"
#include "field/triangles/repair/orient.h"

namespace isomarch::triangles {

// The solid is where the closed surface's winding number is not 0. This returns the parts of the surface that have the
// solid on just one side, each facing away from it; or nothing, if that is the surface as it is.
std::optional<Surface> find_boundary(const Surface& closed, const Edges& edges, const BoxTree& tree,
                                     std::span<const uint32_t> patches, const Shells& shells, double tolerance);

}  // namespace isomarch::triangles
