// A single look-up of a texture, for callers outside the SIMD (*.lanes.cpp) code.
#pragma once

#include "math/isa.h"
#include "texture/texture.h"

namespace isomarch {

// `uv` and its derivatives skip the projection, but go through the texture's transform. A solid texture is sampled on
// the plane perpendicular to its axis.
ISOMARCH_KERNEL(vec3 sample_at_uv(const Texture& texture, vec2 uv, vec2 dx, vec2 dy))

inline vec3 probe_texture(const Texture& texture, vec2 uv, vec2 dx = vec2(0), vec2 dy = vec2(0), Isa isa = best_isa()) {
  return ISOMARCH_DISPATCH(isa, sample_at_uv)(texture, uv, dx, dy);
}

}  // namespace isomarch
