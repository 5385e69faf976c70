// Finds the parts of the solid that the mesh lacks, because they slipped between the lattice's points or were dropped
// as specks. However thin a part is, the field is small at the lattice points beside it.
#pragma once

#include <vector>

#include "mesh/contour/sign_grid.h"
#include "mesh/triangles/triangle_mesh.h"

namespace isomarch::meshing {

// Points on thin parts that are a few cells from any triangle, in the tape's coordinates. The mesh is in the world's.
std::vector<vec3> find_lost_parts(FieldReaders& readers, const Lattice& lattice, const dvec3& tape_origin,
                                  const SignGrid& grid, const TriangleMesh& mesh);

}  // namespace isomarch::meshing
