// What a ray sees when it hits nothing.
#pragma once

#include "math/packet.lanes.h"
#include "render/camera/rays.h"
#include "texture/lookup/sample.lanes.h"
#include "world/world.h"

ISOMARCH_LANES_BEGIN

// A texture is filtered over the changes of the direction to the next pixel right and down.
HWY_INLINE Vec3 background_color(const Background& sky, const Vec3& direction, const Vec3& ddx, const Vec3& ddy,
                                 Mask active) {
  if (sky.map.texture) return sample_background(sky.map, direction, ddx, ddy, active);
  // Both gradients start from the horizon's colour, so there is no edge there to alias.
  const Float up = 1.0f - square(square(1.0f - saturate(direction.y)));
  const Float down = smoothstep(-4.0f * direction.y);
  return mix(mix(Vec3(sky.horizon), Vec3(sky.zenith), up), Vec3(sky.ground), down);
}

HWY_INLINE Vec3 background_color(const Background& sky, const Rays& rays, int i, Mask active) {
  return background_color(sky, load(rays.direction, i), load(rays.dx.direction, i), load(rays.dy.direction, i), active);
}

ISOMARCH_LANES_END
