// Textures as the rest of the program holds them: immutable, and shared between threads and frames.
#pragma once

#include <memory>

#include "math/vector.h"

namespace isomarch {

struct Texture;
using TexturePtr = std::shared_ptr<const Texture>;

// A Paint is a colour or a number that is either a constant or a texture. A number is stored as three equal components.
struct Paint {
  vec3 constant{0};
  TexturePtr texture;
};

}  // namespace isomarch
