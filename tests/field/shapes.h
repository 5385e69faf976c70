// Short ways to write shapes in tests.
#pragma once

#include <utility>
#include <vector>

#include "field/measure.h"

namespace isomarch {

inline Shape leaf(const Primitive& primitive, const dvec3& at = dvec3(0), const dvec3& rotate_degrees = dvec3(0)) {
  return {.form = primitive, .placement = {.rotate_degrees = rotate_degrees, .translate = at}};
}

inline Shape joined(Join::Kind kind, float smooth, std::vector<Shape> children) {
  return {.form = Join{kind, smooth}, .children = std::move(children)};
}

inline Shape painted(Shape shape, int material) {
  shape.material = material;
  return shape;
}

inline double distance_to(Isa isa, const Shape& shape, const dvec3& point) {
  const vec3 at(point);
  return measure(isa, Tape({&shape, 1}, dvec3(0)), {&at, 1}).front().distance;
}

}  // namespace isomarch
