// What a node promises about its field f. Stepping, pruning and the default camera rest on these promises alone.
#pragma once

#include <algorithm>
#include <cmath>

#include "math/box.h"

namespace isomarch {

struct Bounds {
  // The solid lies inside.
  Box box;
  // f changes by at most this much per unit length, so a step of f / lipschitz crosses no surface.
  double lipschitz = 1;
  // Outside the box, f is at least this share of the distance to the box.
  double rise = 1;
  // f may fall short of the true distance by up to this factor near the surface, as under an uneven scale.
  // Above 1, hits and shadows use a slower, better estimate.
  double shortfall = 1;
  // The surface has detail at every scale, so a ray stays where it came within tolerance, and does not go on to 0.
  bool rough = false;

  Bounds with_box(const Box& other) const { return {other, lipschitz, rise, shortfall}; }
  // Of the field less `amount`.
  Bounds lowered(double amount) const { return with_box(box.grown(std::max(amount, 0.0) / rise)); }
};

// For a field that falls short by a factor with no bound.
inline constexpr double kUnknownShortfall = 1000;

inline Affine scaling(const dvec3& scale) { return {dmat3(scale.x, 0, 0, 0, scale.y, 0, 0, 0, scale.z)}; }

// Around all that a box passes through as it turns about y.
inline Box swept_about_y(const Box& box) {
  const dvec3 farthest = glm::max(-box.low, box.high);
  const double radius = std::min(std::hypot(farthest.x, farthest.z), Box::kEndless);
  return {{-radius, box.low.y, -radius}, {radius, box.high.y, radius}};
}

}  // namespace isomarch
