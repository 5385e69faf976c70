// Displacement mapping. Its formula is in evaluate/modifiers.lanes.cpp.
#pragma once

#include <memory>
#include <optional>

#include "field/primitives/height_map.h"

namespace isomarch {

// Moves the surface out by amount x value.
struct Displace {
  std::shared_ptr<const HeightMap> map;
  float amount = 0.1f;
  Bounds bounds(const Bounds& child) const;
  std::optional<double> reach() const;
};

}  // namespace isomarch
