// What a scene says of a texture, and the texture that is made from it.
#pragma once

#include <array>
#include <variant>

#include "texture/texture.h"

namespace isomarch {

struct Mapping {
  dvec3 size{1};  // along u, v and w; no part is 0
};

struct Checker {
  std::array<vec3, 2> colors{vec3(1), vec3(0)};  // even cell, odd cell
};

using Pattern = std::variant<Checker>;

struct TextureDefinition {
  Pattern pattern;
  Mapping mapping;
};

struct Texture {
  Pattern pattern;
  mat3 pattern_from_space;
};

TexturePtr make_texture(const TextureDefinition& definition);

}  // namespace isomarch
