// The lights as the kernels use them, in the tape's coordinates.
#pragma once

#include <optional>
#include <vector>

#include "math/vector.h"

namespace isomarch {

// A point of an area light toward which `direct` sends shadow rays.
struct ShadowTarget {
  vec3 position;
  float room = kInfinity;  // the radius of empty space around it
};

// The shape of an area light, about its lamp's position.
struct LampRectangle {
  vec3 half_width, half_height;  // their cross product is along the lamp's direction
  // A grid that reaches the rectangle's sides. For `gain`, see centred_visibility.
  std::vector<ShadowTarget> targets;
  float spacing = 0, gain = 1;

  float area() const { return 4 * glm::length(half_width) * glm::length(half_height); }
};

// A sun, a point, a spot or an area light.
struct Lamp {
  vec3 radiance{1};
  bool distant = true;      // a sun
  vec3 direction{0, 1, 0};  // toward a sun; against the axis of a spot or an area light
  vec3 position{0};
  // A spot is dark where the cosine from its axis is below the first, and full where it is above the second.
  float dark_cosine = -3, full_cosine = -2;
  float softness = 0;
  // A penumbra narrows until it clears the plane of the surface that it falls on, but no further than this.
  float least_softness = 0;
  float room = kInfinity;  // the radius of empty space around a point or spot light
  bool shadows = true;
  float shadow_distance = 0;
  // Of a sun that was taken out of the sky: its radiance before the `sky` light's tint, as reflections show it. A sharp
  // one sees it in the background, and so gets no highlight.
  std::optional<vec3> in_background;
  std::optional<LampRectangle> rectangle;
};

// Light that comes from all sides: the sum of the ambient and sky lights that have the same ambient occlusion distance,
// `reach`.
struct EnvironmentLight {
  vec3 uniform{0};
  vec3 sky{0};      // what the background is multiplied by
  float reach = 0;  // 0: nothing occludes it
};

}  // namespace isomarch
