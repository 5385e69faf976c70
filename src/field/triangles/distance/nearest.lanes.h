// The exact distances from a packet of points to the triangles of a DistanceTree.
#pragma once

#include "field/triangles/distance/distance_tree.h"
#include "math/packet.lanes.h"

ISOMARCH_LANES_BEGIN

struct NearestTriangles {
  Floats distance;
  // The points that have a nearest triangle with its front toward them, and with its back. Both are set if triangles
  // that are equally near disagree, as those along a sharp edge may. Neither is if none was found.
  LaneSet front, back;
};

// Triangles that are farther from a point than its `reach` are not looked for. The tree must not be empty.
void find_nearest_triangles(const triangles::DistanceTree& tree, const Points& points, const Floats& reach,
                            LaneSet lanes, NearestTriangles& out);

ISOMARCH_LANES_END
