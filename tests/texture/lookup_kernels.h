// Plain ways in to the look-ups, for the tests.
#pragma once

#include "math/isa.h"
#include "texture/texture.h"

namespace isomarch {

struct TestPoint {
  vec3 position{0}, dpdx{0}, dpdy{0}, normal{0, 1, 0};
};

ISOMARCH_KERNEL(vec3 sample_at(const Paint& paint, const TestPoint& point))

}  // namespace isomarch
