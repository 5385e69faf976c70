// Seeded random shape trees, about one unit across at each level, with every type of node.
#pragma once

#include <random>

#include "field/shapes.h"

namespace isomarch {

class RandomTrees {
 public:
  explicit RandomTrees(unsigned seed) : random_(seed) {}

  // Half of its nodes get one of the first `materials` materials.
  Shape tree(int depth, int materials = 0) {
    Shape shape = depth == 0 ? leaf(primitive()) : join(depth, materials);
    shape.placement = {dvec3(between(0.7, 1.2)), within(180), within(0.3 + 0.2 * depth)};
    if (below(8) == 0) shape.placement.scale *= dvec3(between(0.5, 1), -1, between(1, 1.5));
    if (materials > 0 && below(2) == 0) shape.material = below(materials);
    return shape;
  }

  float between(double low, double high) {
    return static_cast<float>(std::uniform_real_distribution(low, high)(random_));
  }
  int below(int count) { return static_cast<int>(random_() % count); }
  dvec3 within(double reach) { return {between(-reach, reach), between(-reach, reach), between(-reach, reach)}; }

 private:
  Primitive primitive() {
    switch (below(3)) {
      case 0: return Sphere{between(0.2, 0.6)};
      case 1: return Cuboid{vec3(within(0.2) + 0.3), between(0, 0.1)};
      default: return Torus{between(0.3, 0.5), between(0.05, 0.2)};
    }
  }

  Shape join(int depth, int materials) {
    const auto kind = below(2) == 0 ? Join::Kind::unite : static_cast<Join::Kind>(below(3));
    Shape shape = joined(kind, below(3) == 0 ? 0 : between(0.02, 0.25), {});
    const int children = kind == Join::Kind::intersect ? 2 : 2 + below(4);
    for (int i = 0; i < children; i++) shape.children.push_back(tree(below(depth), materials));
    return shape;
  }

  std::mt19937 random_;
};

}  // namespace isomarch
