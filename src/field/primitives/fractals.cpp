#include "field/primitives/fractals.h"

#include <cmath>

namespace isomarch {

Bounds Mandelbulb::bounds() const {
  // Beyond 2^(1 / (power - 1)) every orbit grows from its first step, and beyond 2 the formula is a sphere's.
  const double escape = power > 2 ? std::exp2(1 / (power - 1.0)) : 2;
  return {.box = Box::around_origin(dvec3(1.1 * escape)), .rise = 0, .zero = Zero::rough};
}

float Julia::escape_radius() const { return 0.5f + std::sqrt(0.25f + glm::length(c)); }

}  // namespace isomarch
