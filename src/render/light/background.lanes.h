// What a ray sees when it hits nothing.
#pragma once

#include "math/packet.lanes.h"
#include "render/camera/rays.h"
#include "render/light/atmosphere.lanes.h"
#include "texture/lookup/sample.lanes.h"
#include "world/world.h"

ISOMARCH_LANES_BEGIN

// A texture is filtered over the changes of the direction to the next pixel right and down. An atmosphere is
// without its sun, which is a lamp.
HWY_INLINE Vec3 background_color(const Background& sky, const Vec3& direction, const Vec3& ddx, const Vec3& ddy,
                                 Mask active) {
  if (sky.map.texture) return sample_background(sky.map, direction, ddx, ddy, active);
  if (sky.sky_view) return atmosphere_color(*sky.sky_view, direction);
  // Both gradients start from the horizon's colour, so there is no edge there to alias.
  const Float up = 1.0f - square(square(1.0f - saturate(direction.y)));
  const Float down = smoothstep(-4.0f * direction.y);
  return mix(mix(Vec3(sky.horizon), Vec3(sky.zenith), up), Vec3(sky.ground), down);
}

// This does show the sun's disc.
HWY_INLINE Vec3 background_color(const Background& sky, const Rays& rays, int i, Mask active) {
  const Vec3 direction = load(rays.direction, i);
  const Vec3 ddx = load(rays.dx.direction, i);
  const Vec3 ddy = load(rays.dy.direction, i);
  const Vec3 color = background_color(sky, direction, ddx, ddy, active);
  return sky.sky_view ? color + sun_disc(*sky.sky_view, direction, max(length(ddx), length(ddy))) : color;
}

ISOMARCH_LANES_END
