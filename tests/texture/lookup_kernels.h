// Plain ways in to the look-ups, for the tests.
#pragma once

#include <vector>

#include "math/isa.h"
#include "texture/field/field_texture.h"

namespace isomarch {

struct TestPoint {
  vec3 position{0}, dpdx{0}, dpdy{0}, normal{0, 1, 0};
  vec3 world_shift{0};  // from the object's position to the world's
  float orbit = 0;
};

enum class Query {
  color,
  bump,  // with an amount of 1
  normal_map,
  background,  // `position` is the direction
  field,       // the width is dpdx.x
};

// The points fill the lanes in turn. Spare lanes are inactive, and hold NaNs.
ISOMARCH_KERNEL(std::vector<vec3> look_up_all(Query query, const Paint& paint, const std::vector<TestPoint>& points))

}  // namespace isomarch
