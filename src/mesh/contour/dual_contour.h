// Manifold dual contouring: a vertex for each loop in each cell (cell_loops.h), and a quad around each lattice edge
// that the surface crosses. The result is a closed, oriented 2-manifold, whatever the signs are.
#pragma once

#include "mesh/contour/sign_grid.h"
#include "mesh/triangles/triangle_mesh.h"
#include "mesh/triangles/unfold.h"

namespace isomarch::meshing {

struct Contour {
  TriangleMesh mesh;              // in the world's coordinates; triangles 2i and 2i + 1 are the halves of quad i
  std::vector<Direction> facing;  // the surface's normal at each quad's edge
};

// Throws InputError if there would be too many triangles.
Contour dual_contour(FieldReaders& readers, const Lattice& lattice, const dvec3& tape_origin, const SignGrid& grid,
                     const Report& report);

}  // namespace isomarch::meshing
