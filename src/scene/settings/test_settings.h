// The settings that a scene gives for its own golden-image test.
#pragma once

#include "image/compare/tolerance.h"

namespace isomarch {

struct TestSettings {
  Tolerance tolerance;
  double seconds = 0;  // the scene time at which the test renders
};

}  // namespace isomarch
