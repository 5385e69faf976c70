// The guarantees that a node gives about its field f, which is an SDF or an approximation of one. Sphere tracing,
// pruning and the default camera rely on these guarantees alone.
#pragma once

#include <algorithm>
#include <cmath>

#include "math/box.h"

namespace isomarch {

// What a ray finds where a field comes near 0, from the best behaved to the worst.
enum class Zero {
  crossed,  // the field changes sign at the surface, and nowhere else
  unknown,  // a user's function, which may be like either of the others, or may only touch 0 at its surface
  rough,    // there is detail at every scale, as in a fractal, so the ray stops where it comes within its tolerance
};

struct Bounds {
  // The solid lies inside.
  Box box;
  // The Lipschitz bound: f changes by at most this much per unit length, so a step of f / lipschitz crosses no surface.
  double lipschitz = 1;
  // Outside the box, f is at least this share of the distance to the box.
  double rise = 1;
  // Near the surface, f may underestimate the true distance by up to this factor, as it does under a non-uniform scale.
  // When the factor is above 1, hits and shadows use a slower, better estimate (evaluate/refine.lanes.h).
  double shortfall = 1;
  Zero zero = Zero::crossed;

  Bounds with_box(const Box& other) const { return {other, lipschitz, rise, shortfall}; }
  // Returns the bounds of the field f - amount.
  Bounds lowered(double amount) const { return with_box(box.grown(std::max(amount, 0.0) / rise)); }
};

// The `shortfall` of a field that can underestimate the distance by any factor.
inline constexpr double kUnknownShortfall = 1000;

inline Affine scaling(const dvec3& scale) { return {dmat3(scale.x, 0, 0, 0, scale.y, 0, 0, 0, scale.z)}; }

// Returns a box around everything that `box` passes through as it turns about the y axis.
inline Box swept_about_y(const Box& box) {
  const dvec3 farthest = glm::max(-box.low, box.high);
  const double radius = std::min(std::hypot(farthest.x, farthest.z), Box::kEndless);
  return {{-radius, box.low.y, -radius}, {radius, box.high.y, radius}};
}

}  // namespace isomarch
