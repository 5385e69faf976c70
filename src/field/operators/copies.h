// The modifiers that make a union of copies of their child (domain repetition). Their formulas are in
// evaluate/copies.lanes.cpp.
//
// Only a few copies are evaluated for a point p. Measured along a row of copies, the surface point nearest to p is at
// most half a spacing from p, because otherwise the same point of the next copy would be nearer. So only the copies
// whose boxes come that close to p need to be evaluated.
#pragma once

#include <optional>

#include "field/bounds.h"

namespace isomarch {

// The union of the child and its reflections in the coordinate planes perpendicular to the chosen axes.
struct Mirror {
  glm::bvec3 axes{true, false, false};

  // Returns one bit for each mirror plane that the child's box crosses. Only for those must both sides be evaluated: a
  // child that stays on one side of a plane is nearer than its image to every point on that side.
  unsigned crossed_axes(const Box& child) const;
  Bounds bounds(const Bounds& child) const;
  static std::optional<double> reach() { return std::nullopt; }
};

// The copies that can be the nearest to a point, along an axis or around one.
struct Neighbourhood {
  float centre = 0;  // the centre of the child, as a coordinate or an angle
  int copies = 1;
};

struct Repeat {
  static constexpr int kEndless = 0;
  vec3 spacing{0};  // 0 leaves an axis alone
  glm::ivec3 count{kEndless};

  // If both the row and the child are unbounded, this chooses the three copies whose origins are nearest.
  Neighbourhood neighbourhood(const Box& child, int axis) const;
  Bounds bounds(const Bounds& child) const;
  static std::optional<double> reach() { return std::nullopt; }
};

// Copies of the child, evenly spaced around the y axis.
struct Ring {
  int count = 6;
  // These two are set by fit().
  Neighbourhood near;
  dvec2 step{1, 0};  // the cosine and sine of the angle between copies

  void fit(const Box& child);
  // The result's `centre` is an angle, counter-clockwise from the x axis.
  Neighbourhood neighbourhood(const Box& child) const;
  Bounds bounds(const Bounds& child) const { return child.with_box(swept_about_y(child.box)); }
  static std::optional<double> reach() { return std::nullopt; }
};

}  // namespace isomarch
