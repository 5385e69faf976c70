// Finds the bricks near the surface, by splitting only those cubes of space that the field does not prove to be all
// inside or all outside.
#pragma once

#include <vector>

#include "mesh/contour/field_readers.h"
#include "mesh/contour/lattice.h"
#include "mesh/triangles/chunks.h"

namespace isomarch::meshing {

// The middle of the points of a cube of `side` x `side` x `side` bricks.
inline vec3 centre_of_bricks(const Lattice& lattice, const ivec3& first, int side = 1) {
  return lattice.point(dvec3(first * kBrickSide) + (side * kBrickSide - 1) / 2.0);
}

// The ball about that centre which holds the points, and the edges that lead from them to their neighbours.
inline float radius_of_bricks(const Lattice& lattice, int side = 1) {
  return static_cast<float>((std::numbers::sqrt3 * (side * kBrickSide - 1) / 2 + 1) * lattice.cell);
}

// The bricks come in Morton order, so neighbours in the list are neighbours in space. Throws InputError if there are so
// many that the mesh would pass its limit.
std::vector<ivec3> find_bricks_near_surface(FieldReaders& readers, const Lattice& lattice, const Report& report);

}  // namespace isomarch::meshing
