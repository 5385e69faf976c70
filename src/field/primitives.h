// The leaves of a shape tree, each centred on its own origin. Their formulas are in primitives.lanes.h.
#pragma once

#include <variant>

#include "field/bounds.h"

namespace isomarch {

// The half-space below y = 0.
struct HalfSpace {
  Bounds bounds() const { return {{dvec3(-Box::kEndless), {Box::kEndless, 0, Box::kEndless}}}; }
};

struct Sphere {
  enum class Shadow { marched, analytic, analytic_fast };
  float radius = 1;
  Shadow shadow = Shadow::marched;
  Bounds bounds() const { return {Box::around_origin(dvec3(radius))}; }
};

struct Cuboid {
  vec3 half_size{0.5f};
  float round = 0;  // at most the least half size
  Bounds bounds() const { return {Box::around_origin(half_size)}; }
};

struct Torus {
  float radius = 1;
  float tube = 0.25f;
  Bounds bounds() const { return {Box::around_origin({radius + tube, tube, radius + tube})}; }
};

struct Mandelbulb {
  float power = 8;
  int iterations = 8;
  Bounds bounds() const;
};

using Primitive = std::variant<HalfSpace, Sphere, Cuboid, Torus, Mandelbulb>;

}  // namespace isomarch
