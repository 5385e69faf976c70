// Joining triangles up, since a file may give each its own corners, or leave hairline cracks between them.
#pragma once

#include "field/triangles/repair/edges.h"

namespace isomarch::triangles {

// Brings the soup to unit coordinates, by (vertex - centre) / half_side, and merges the vertices that lie in one place.
// Triangles that collapse are dropped.
Surface weld(const Soup& soup, const dvec3& centre, double half_side);

// Each of these returns whether it changed the surface. If so, `edges` is out of date.

// Merges the ends of open edges that nearly meet.
bool close_cracks(Surface& surface, const Edges& edges);
// Keeps only the first of the triangles that have the same three vertices. But a pair that faces both ways, within a
// closed surface that is not all such pairs, is a wall between two parts or a fin on one. That is moved to `sheets`.
bool drop_duplicates(Surface& surface, const Edges& edges, std::vector<Corners>& sheets);

}  // namespace isomarch::triangles
