// The lights of a scene that names none.
#pragma once

#include <vector>

#include "render/camera.h"

namespace isomarch {

// A warm key from over the camera's left shoulder, a cool fill from its right, and ambient light.
inline std::vector<Light> default_lights(const Camera& camera) {
  const dvec3 right = glm::normalize(camera.right);
  const dvec3 up(0, 1, 0);
  const dvec3 back = glm::cross(right, up);
  return {
      {.radiance = {0.92f, 0.85f, 0.74f}, .direction = -0.7 * right + 0.9 * up + 0.5 * back, .softness = 0.1f},
      {.radiance = {0.13f, 0.15f, 0.19f}, .direction = 0.8 * right + 0.3 * up + 0.6 * back, .shadows = false},
      {.kind = Light::Kind::ambient, .radiance = {0.13f, 0.15f, 0.19f}},
  };
}

}  // namespace isomarch
