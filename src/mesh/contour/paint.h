// Gives each triangle the material and the colour that the scene has at its middle.
#pragma once

#include "mesh/contour/field_readers.h"
#include "mesh/triangles/chunks.h"
#include "mesh/triangles/triangle_mesh.h"

namespace isomarch::meshing {

// The mesh must be compact. It gets only the materials that it uses.
void paint(TriangleMesh& mesh, FieldReaders& readers, const World& world, const dvec3& tape_origin,
           const Report& report);

}  // namespace isomarch::meshing
