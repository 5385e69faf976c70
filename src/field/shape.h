// The shape tree: what a scene's objects are at one moment, before they are compiled to a tape.
#pragma once

#include <variant>
#include <vector>

#include "field/primitives.h"

namespace isomarch {

// Combines the children from left to right.
struct Join {
  enum class Kind { unite, intersect, subtract };
  Kind kind = Kind::unite;
  float smooth = 0;
};

// Applied in this order.
struct Placement {
  dvec3 scale{1};
  dvec3 rotate_degrees{0};
  dvec3 translate{0};
};

inline constexpr int kInheritedMaterial = -1;

struct Shape {
  std::variant<Primitive, Join> form;
  std::vector<Shape> children;
  Placement placement;
  int material = kInheritedMaterial;  // an index into the world's materials
};

}  // namespace isomarch
