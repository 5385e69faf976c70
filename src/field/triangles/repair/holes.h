// Closing a surface. A *rim* is a loop of edges that have a triangle on one side only, and its *cap* is the triangles
// that span it. `patches` is as orient_patches gives it.
#pragma once

#include <span>

#include "field/triangles/repair/edges.h"

namespace isomarch::triangles {

// Tells for each triangle whether its patch is a *sheet*, such as a leaf or a flag: one whose caps would be nearly as
// large as itself, so that it is not a solid with holes.
std::vector<bool> find_sheets(const Surface& surface, const Edges& edges, std::span<const uint32_t> patches);

// The caps of all the rims. With them the surface is closed: its winding number is a whole number everywhere.
std::vector<Corners> make_caps(const Surface& surface, const Edges& edges);

}  // namespace isomarch::triangles
