// The lights as the kernels use them, in the tape's coordinates.
#pragma once

#include "math/vector.h"

namespace isomarch {

// A sun, a point or a spot: light that comes from one direction.
struct Lamp {
  vec3 radiance{1};
  bool distant = true;      // a sun
  vec3 direction{0, 1, 0};  // toward a sun; against the axis of a spot
  vec3 position{0};
  // A spot is dark where the cosine from its axis is below the first, and full where it is above the second.
  float dark_cosine = -3, full_cosine = -2;
  float softness = 0;
  float room = kInfinity;  // the radius of empty space around a point or spot light
  bool shadows = true;
  float shadow_distance = 0;
};

// Light that comes from all sides: the sum of the ambient and sky lights that have the same ambient occlusion distance,
// `reach`.
struct EnvironmentLight {
  vec3 uniform{0};
  vec3 sky{0};      // what the background is multiplied by
  float reach = 0;  // 0: nothing occludes it
};

}  // namespace isomarch
