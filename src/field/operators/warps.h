// Twisting and bending. Their formulas are in warps.lanes.cpp.
//
// Each squeezes space without limit somewhere: far from the twist's axis, and at the bend's. There the field is
// continued in a way that keeps one Lipschitz bound true everywhere.
#pragma once

#include <optional>

#include "field/bounds.h"

namespace isomarch {

// Counter-clockwise about y as y grows.
struct Twist {
  // Around a wide child, the field is scaled down wherever the twist would steepen it by more than this, ...
  static constexpr float kWideSteepening = 4;
  // ... and is at most this many times 1 / rate, so that the scaling itself has a bounded slope.
  static constexpr float kWideCeiling = 4;

  float rate = 1;  // radians per unit length; not 0

  // The radius of a cylinder around the child, beyond which the field is continued from its wall; nothing for a wide
  // child, which includes an endless one.
  std::optional<double> wall(const Box& child) const;
  Bounds bounds(const Bounds& child) const;
  static std::optional<double> reach() { return std::nullopt; }
};

// Lays the x axis on a circle, counter-clockwise about z as x grows. Lengths along the axis are kept.
struct Bend {
  float rate = 1;  // radians per unit length; not 0

  // How near to the bend's axis the child is read, in radii of that circle. Nearer, the field fades to a constant.
  double core(const Box& child) const;
  // Whether the child is short enough for every turn of it to be read. Of a longer one, a single turn is.
  bool winds(const Box& child) const;
  Bounds bounds(const Bounds& child) const;
  static std::optional<double> reach() { return std::nullopt; }
};

}  // namespace isomarch
