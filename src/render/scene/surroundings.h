// What lies around the camera. The `direct` integrator shows it in the reflections that it does not trace.
#pragma once

#include <mutex>

#include "math/vector.h"

namespace isomarch {

struct Surroundings {
  float openness = 1;  // how far the sky stands for them: 1 out of doors, and 0 in a sealed room
  vec3 walls{0};       // the mean light from the surfaces around
};

// Few views need their surroundings, so the first thread that does finds them.
struct LazySurroundings {
  std::once_flag found;
  Surroundings value;
};

}  // namespace isomarch
