// A path, as fonts and SVG files draw one: loops of lines and Bezier curves.
#pragma once

#include <array>
#include <glm/mat3x2.hpp>
#include <span>
#include <vector>

#include "math/vector.h"

namespace isomarch {

// An affine map of the plane. Its columns are the images of the two axes, and the offset.
using PlaneMap = glm::dmat3x2;
// The map that applies `first`, and then `second`.
inline PlaneMap after(const PlaneMap& second, const PlaneMap& first) { return second * dmat3(first); }

// The control points of a cubic Bezier curve. Those of a line are its ends, each twice.
using Cubic = std::array<dvec2, 4>;

struct Ellipse {
  dvec2 radii;
  double tilt_degrees = 0;
};

class Path {
 public:
  dvec2 pen() const { return pen_; }
  // A loop that does not end at its start is closed by a line.
  std::span<const std::vector<Cubic>> loops() const { return loops_; }

  void move_to(const dvec2& point);
  void line_to(const dvec2& point) { cubic_to(pen_, point, point); }
  void quadratic_to(const dvec2& control, const dvec2& point);
  void cubic_to(const dvec2& first, const dvec2& second, const dvec2& point);
  // As SVG's `A` does. With `sweep`, the arc turns from +x toward +y.
  void arc_to(const Ellipse& ellipse, bool large, bool sweep, const dvec2& point);
  void close() { move_to(start_); }

  void transform(const PlaneMap& map);

 private:
  std::vector<std::vector<Cubic>> loops_;
  dvec2 start_{0}, pen_{0};
  bool drawing_ = false;
};

}  // namespace isomarch
