// The two operators that turn a flat profile into a solid.
#pragma once

#include <optional>

#include "field/bounds.h"

namespace isomarch {

// The profile's (x, y) is the solid's (x, -z), so that from above it is not mirrored.
struct Extrude {
  float half_height = 0.5f;
  float round = 0;  // the radius that rounds the rims; at most half_height
  Bounds bounds(const Bounds& profile) const;
  static std::optional<double> reach() { return std::nullopt; }
};

// The profile's x is the distance from the y axis, less `offset`.
struct Revolve {
  float offset = 0;
  Bounds bounds(const Bounds& profile) const;
  static std::optional<double> reach() { return std::nullopt; }
};

}  // namespace isomarch
