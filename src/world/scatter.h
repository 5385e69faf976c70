// Chooses random places on a shape, for the copies of a `scatter`.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "field/compile/shape.h"

namespace isomarch {

struct Scatter {
  int count = 0;
  std::optional<dvec2> area;  // full extents along x and z; by default, those of the ground
  double spacing = 0;         // the least distance between two places, seen from above
  double align = 0;           // the share of the way from upright to the ground's normal
  uint32_t seed = 0;
};

// Returns fewer than `count` placements if no more can be found. A greater count keeps the places of a smaller one.
std::vector<Placement> scattered(const Scatter& scatter, const Shape& ground);

}  // namespace isomarch
