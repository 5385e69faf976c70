#include "field/operators/sweeps.h"

#include <algorithm>

namespace isomarch {

Bounds Extrude::bounds(const Bounds& profile) const {
  const Box& flat = profile.box;
  return profile.with_box({{flat.low.x, -half_height, -flat.high.y}, {flat.high.x, half_height, -flat.low.y}});
}

Bounds Revolve::bounds(const Bounds& profile) const {
  const double radius = std::max(profile.box.high.x + offset, 0.0);
  return profile.with_box({{-radius, profile.box.low.y, -radius}, {radius, profile.box.high.y, radius}});
}

}  // namespace isomarch
