// Modifiers: the nodes that change a single child. evaluate/modifiers.lanes.h declares their formulas.
#pragma once

#include <optional>
#include <variant>

#include "field/operators/copies.h"
#include "field/operators/displace.h"
#include "field/operators/sweeps.h"
#include "field/operators/warps.h"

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
    return {child.box.mapped(scaling(scale)), child.lipschitz, 0, child.shortfall * greatest() / least()};
  }
  static std::optional<double> reach() { return std::nullopt; }
};

// Moves the surface out.
struct Offset {
  float distance = 0;
  Bounds bounds(const Bounds& child) const { return child.lowered(distance); }
  std::optional<double> reach() const { return std::abs(distance); }
};

// A wall that is centred on the surface.
struct Shell {
  float half_thickness = 0.05f;
  Bounds bounds(const Bounds& child) const { return child.lowered(half_thickness); }
  std::optional<double> reach() const { return half_thickness; }
};

// Cuts the child through its origin, draws the pieces apart, and fills the gaps with their cross-sections.
struct Elongate {
  vec3 half_gap{0};
  Bounds bounds(const Bounds& child) const {
    const glm::bvec3 all_above = glm::greaterThan(child.box.low, dvec3(0));
    const glm::bvec3 all_below = glm::lessThan(child.box.high, dvec3(0));
    const Box box{child.box.low + glm::mix(-dvec3(half_gap), dvec3(half_gap), all_above),
                  child.box.high + glm::mix(dvec3(half_gap), -dvec3(half_gap), all_below)};
    // Across a gap that the child does not reach, the field stays level.
    const bool level = glm::any(all_above) || glm::any(all_below);
    return {box.overlap(Box::everywhere()), child.lipschitz, level ? 0 : child.rise, child.shortfall};
  }
  static std::optional<double> reach() { return std::nullopt; }
};

using Modifier =
    std::variant<Stretch, Offset, Shell, Elongate, Twist, Bend, Mirror, Repeat, Ring, Displace, Extrude, Revolve>;

inline bool makes_copies(const Modifier& modifier) {
  return std::holds_alternative<Mirror>(modifier) || std::holds_alternative<Repeat>(modifier) ||
         std::holds_alternative<Ring>(modifier);
}

}  // namespace isomarch
