// Twisting and bending. Their formulas are in evaluate/warps.lanes.cpp.
//
// Each compresses space without limit somewhere: a twist does far from its axis, and a bend does at its axis. In those
// regions the field is replaced by an extension that keeps one Lipschitz bound valid everywhere.
#pragma once

#include <limits>
#include <optional>

#include "field/bounds.h"

namespace isomarch {

// Rotates the child counter-clockwise about the y axis, by an angle that grows with y.
struct Twist {
  // For a wide child (see wall()), the field is scaled down wherever the twist would steepen it by more than this.
  static constexpr float kWideSteepening = 4;
  // A wide child's field is also clamped to this value over |rate|, so that the scaling itself has a bounded slope.
  static constexpr float kWideCeiling = 4;

  float rate = 1;  // radians per unit length; not 0
  // The compiler works out these two. The child lies within the first distance of the axis, and the twist moves its
  // surface no faster than it moves a point at the second. A thread that is made of an off-centre rod, say, is far less
  // steep than its radius suggests.
  float swept_radius = 0;
  float lever = std::numeric_limits<float>::infinity();

  // Returns the radius of a cylinder around the child. Outside it, the field is extended from its values on the
  // cylinder's wall. Returns nothing for a "wide" child, one that is unbounded or would be sheared too much there.
  std::optional<double> wall() const;
  Bounds bounds(const Bounds& child) const;
  static std::optional<double> reach() { return std::nullopt; }
};

// Lays the x axis on a circle, counter-clockwise about z as x grows. Lengths along the axis are kept.
struct Bend {
  float rate = 1;  // radians per unit length; not 0

  // Returns the least distance from the bend's axis at which the child is evaluated, in units of the circle's radius.
  // Nearer the axis, the field fades to a constant.
  double core(const Box& child) const;
  // Whether the child is short enough for all its turns around the circle to be evaluated. If not, only one turn is.
  bool winds(const Box& child) const;
  // Whether the child stays clear of the bend's axis and goes around it less than once, so that no two of its slices
  // meet.
  bool keeps_slices_apart(const Box& child) const;
  Bounds bounds(const Bounds& child) const;
  static std::optional<double> reach() { return std::nullopt; }
};

}  // namespace isomarch
