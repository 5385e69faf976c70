// Removes the specks and bubbles that sampling leaves along knife edges and in sharp crevices.
#pragma once

#include "mesh/triangles/triangle_mesh.h"

namespace isomarch::meshing {

// Removes each connected piece of few vertices that encloses less than this volume. The mesh is not compacted.
void remove_specks(TriangleMesh& mesh, double least_volume);

}  // namespace isomarch::meshing
