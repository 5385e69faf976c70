// The last guard against degenerate geometry. It works on the floats that go into the file.
#pragma once

#include "mesh/triangles/triangle_mesh.h"

namespace isomarch::meshing {

// Nudges vertices, by a few times `least_height`, until no triangle is lower than that and no two vertices are equal.
// A reader that joins triangles by their coordinates, as one of STL must, then finds the same topology.
// The mesh must be compact, and `least_height` more than the gap between its floats.
void separate_vertices(TriangleMesh& mesh, double least_height);

}  // namespace isomarch::meshing
