// What a few looks at the surface can tell, whether or not any lattice point lies inside the solid.
#pragma once

#include <span>

#include "mesh/contour/field_readers.h"
#include "mesh/contour/lattice.h"

namespace isomarch::meshing {

// About the box around the surface.
Box extent_of_surface(FieldReaders& readers, const Lattice& lattice, std::span<const ivec3> bricks);

// Points on walls and wires that are thinner than a cell. Edges of less than about 25 degrees count too.
// It looks once from each brick.
std::vector<vec3> find_thin_walls(FieldReaders& readers, const Lattice& lattice, std::span<const ivec3> bricks);

// Those of the places near which there is some solid that is thinner than a cell, moved onto its surface.
std::vector<vec3> find_thin_solid_near(FieldReaders& readers, std::span<const vec3> places);

}  // namespace isomarch::meshing
