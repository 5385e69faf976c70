// What a scene says about its own golden test.
#pragma once

#include "image/compare/tolerance.h"

namespace isomarch {

struct TestSettings {
  Tolerance tolerance;
  double seconds = 0;  // the moment that is rendered
};

}  // namespace isomarch
