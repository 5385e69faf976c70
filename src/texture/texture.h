// Textures as the rest of the program holds them: immutable, and shared between threads and frames.
#pragma once

#include <memory>

#include "math/vector.h"

namespace isomarch {

struct Texture;
using TexturePtr = std::shared_ptr<const Texture>;

// A colour or number that is either constant or a texture. A number has three equal parts.
struct Paint {
  vec3 constant{0};
  TexturePtr texture;
};

}  // namespace isomarch
