// What one look at the surface from each brick can tell, whether or not any lattice point lies inside the solid.
#pragma once

#include <span>

#include "mesh/contour/field_readers.h"
#include "mesh/contour/lattice.h"

namespace isomarch::meshing {

// About the box around the surface.
Box extent_of_surface(FieldReaders& readers, const Lattice& lattice, std::span<const ivec3> bricks);

// Points on walls and wires that are thinner than a cell. Edges of less than about 25 degrees count too.
std::vector<vec3> find_thin_walls(FieldReaders& readers, const Lattice& lattice, std::span<const ivec3> bricks);

}  // namespace isomarch::meshing
