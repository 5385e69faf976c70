// One look-up of a texture, from plain code.
#pragma once

#include "math/isa.h"
#include "texture/texture.h"

namespace isomarch {

// The coordinates enter after the projection and before the transform. A solid texture is taken on the plane across
// its axis.
ISOMARCH_KERNEL(vec3 sample_at_uv(const Texture& texture, vec2 uv, vec2 dx, vec2 dy))

inline vec3 probe_texture(const Texture& texture, vec2 uv, vec2 dx = vec2(0), vec2 dy = vec2(0), Isa isa = best_isa()) {
  return ISOMARCH_DISPATCH(isa, sample_at_uv)(texture, uv, dx, dy);
}

}  // namespace isomarch
