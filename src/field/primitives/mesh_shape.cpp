#include "field/primitives/mesh_shape.h"

#include "field/triangles/distance/solid.h"

namespace isomarch {

dvec3 MeshShape::centre() const { return fit > 0 ? dvec3(0) : solid->box.centre(); }

double MeshShape::half_side() const { return (fit > 0 ? fit : largest(solid->box.size())) / 2; }

Bounds MeshShape::bounds() const { return {Box::around_origin(solid->half_size)}; }

}  // namespace isomarch
