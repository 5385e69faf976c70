#include "texture/definition.h"

namespace isomarch {

TexturePtr make_texture(const TextureDefinition& definition) {
  const dvec3 scale = 1.0 / definition.mapping.size;
  const dmat3 pattern_from_space({scale.x, 0, 0}, {0, 0, scale.z}, {0, -scale.y, 0});
  return std::make_shared<Texture>(Texture{definition.pattern, mat3(pattern_from_space)});
}

}  // namespace isomarch
