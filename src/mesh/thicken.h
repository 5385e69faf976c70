// Gives a body to the shapes that rays hit without ever entering: fractals with detail at every scale, and GLSL
// functions that only touch 0, everywhere or in some part. A ray stops within a pixel of those, and so does the mesh
// within half a cell.
#pragma once

#include <vector>

#include "field/compile/shape.h"
#include "math/isa.h"

namespace isomarch::meshing {

void thicken_rough_shapes(std::vector<Shape>& shapes, double cell, Isa isa);

}  // namespace isomarch::meshing
