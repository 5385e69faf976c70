// The modifiers that make the union of copies of their child. Their formulas are in copies.lanes.cpp.
//
// Only a few copies are read for any point. The nearest point of a row of copies is never more than half a spacing
// along the row from it, or the next copy would be nearer; so it belongs to a copy whose box comes that close.
#pragma once

#include <optional>

#include "field/bounds.h"

namespace isomarch {

// The child, and its images in the planes across these axes.
struct Mirror {
  glm::bvec3 axes{true, false, false};

  // One bit for each mirror that the child reaches through. A child that keeps to one side of a mirror is nearer than
  // its image to every point on that side.
  unsigned crossed_axes(const Box& child) const;
  Bounds bounds(const Bounds& child) const;
  static std::optional<double> reach() { return std::nullopt; }
};

// The copies that can be the nearest to a point, along an axis or around one.
struct Neighbourhood {
  float centre = 0;  // of the child
  int copies = 1;
};

struct Repeat {
  static constexpr int kEndless = 0;
  vec3 spacing{0};  // 0 leaves an axis alone
  glm::ivec3 count{kEndless};

  // Of an endless row of an endless child, it is the three copies whose origins are nearest.
  Neighbourhood neighbourhood(const Box& child, int axis) const;
  Bounds bounds(const Bounds& child) const;
  static std::optional<double> reach() { return std::nullopt; }
};

// About y.
struct Ring {
  int count = 6;

  // Its centre is an angle, counter-clockwise from x.
  Neighbourhood neighbourhood(const Box& child) const;
  Bounds bounds(const Bounds& child) const { return child.with_box(swept_about_y(child.box)); }
  static std::optional<double> reach() { return std::nullopt; }
};

}  // namespace isomarch
