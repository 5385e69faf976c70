// Merges triangles while the mesh stays within a tolerance of what it was.
//
// Vertices are merged into their neighbours, the nearest first, so those that are left have not moved. Each one that is
// removed stays on as a *witness* of the old surface, in a list on the triangle that covers it. A merge is refused if
// it would leave a witness farther than the tolerance from the new triangles, so errors do not add up.
#pragma once

#include "mesh/triangles/chunks.h"
#include "mesh/triangles/triangle_mesh.h"

namespace isomarch::meshing {

// Keeps the topology, the corners and the borders between colours. `cell` is about the length of an edge. The mesh
// must be compact, and is left so.
void simplify(TriangleMesh& mesh, double tolerance, double cell, const Report& report);

}  // namespace isomarch::meshing
