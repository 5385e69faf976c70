// What a ray sees when it hits nothing.
#pragma once

#include "math/vector.lanes.h"
#include "render/world.h"

ISOMARCH_LANES_BEGIN

HWY_INLINE Vec3 background_color(const Background& sky, const Vec3& direction) {
  // Both gradients start from the horizon's colour, so there is no edge there to alias.
  const Float up = 1.0f - square(square(1.0f - saturate(direction.y)));
  const Float down = smoothstep(-4.0f * direction.y);
  return mix(mix(Vec3(sky.horizon), Vec3(sky.zenith), up), Vec3(sky.ground), down);
}

ISOMARCH_LANES_END
