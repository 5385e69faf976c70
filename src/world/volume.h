// A cloud as a scene describes it.
#pragma once

#include <optional>

#include "field/compile/shape.h"
#include "texture/texture.h"

namespace isomarch {

// Settings that are left unset get defaults that suit the size of the shape.
struct Volume {
  enum class Lighting { automatic, derivative, gradient, marched };
  Shape shape;
  std::optional<Paint> density;  // if absent, the built-in billow pattern is used
  std::optional<float> edge;
  std::optional<float> extinction;
  vec3 color{1};
  Lighting lighting = Lighting::automatic;
  // These control the built-in billow pattern.
  std::optional<float> coverage;
  std::optional<float> size;
  uint32_t seed = 0;
  bool flat_base = false;
};

}  // namespace isomarch
