#pragma once

#include "math/isa.h"

namespace isomarch {

struct ElementaryValues {
  float sin, cos, atan2, exp, log, pow, length;
  int kept;
};

ISOMARCH_KERNEL(ElementaryValues elementary_values(float a, float b))

}  // namespace isomarch
