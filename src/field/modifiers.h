// The nodes that change one child. Their formulas are in modifiers.lanes.h.
#pragma once

#include <optional>
#include <variant>

#include "field/bounds.h"

namespace isomarch {

// Each modifier says, in its own units:
//   bounds(child)  what its field promises, given what the child's does;
//   reach()        the most by which it adds to or takes from the child's field at the same point; or nothing if it
//                  moves the point, in which case its child is kept or pruned as a whole.

// A scale that differs by axis.
struct Stretch {
  vec3 scale{1};

  float least() const { return static_cast<float>(smallest(glm::abs(scale))); }
  float greatest() const { return static_cast<float>(largest(glm::abs(scale))); }
  Bounds bounds(const Bounds& child) const {
    const Affine map{dmat3(scale.x, 0, 0, 0, scale.y, 0, 0, 0, scale.z)};
    return {child.box.mapped(map), child.lipschitz, 0, child.shortfall * greatest() / least()};
  }
  static std::optional<double> reach() { return std::nullopt; }
};

using Modifier = std::variant<Stretch>;

}  // namespace isomarch
