// Shadow rays toward an `area` lamp.
#pragma once

#include "render/light/rectangle.lanes.h"
#include "render/shadow/soft_shadow.lanes.h"

ISOMARCH_LANES_BEGIN

// Maps the unit square evenly onto the rectangle.
HWY_INLINE Vec3 point_on_rectangle(const Lamp& lamp, const Vec2& random) {
  const Vec2 place = random * 2.0f - vec2(1);
  return fma(lamp.rectangle->half_width, place.x, fma(lamp.rectangle->half_height, place.y, Vec3(lamp.position)));
}

// The length of a shadow ray toward the rectangle. It stops a penumbra's least width short of the rectangle's plane, so
// that a ceiling in that plane casts no shadow.
HWY_INLINE Float length_to_rectangle(const Lamp& lamp, const Surface& surface, const Vec3& toward, int i) {
  const Float margin = kClear * least_penumbra(load(surface.patch, i), toward, load(surface.patch.width, i));
  const Vec3 origin = fma(lamp.direction, margin, load(surface.departure.origin, i));
  return clamp(distance_to_plane(lamp, origin, toward), 0.0f, 1e15f);
}

// Sets one vector of soft shadow rays, and returns the lanes in which the surface and the lamp face each other. The
// penumbra is narrowed from `rate` until it clears the planes of both.
HWY_INLINE Mask aim_at_rectangle(const Lamp& lamp, const Surface& surface, const Vec3& toward, Float rate,
                                 ShadowRays& rays, int i) {
  const Float rise = min(dot(toward, load(surface.patch.normal, i)), dot(toward, lamp.direction));
  const Mask facing = rise > 1e-4f;
  store(toward, rays.direction, i);
  store(select(facing, length_to_rectangle(lamp, surface, toward, i), 0.0f), rays.length, i);
  store(select(facing, min(rate, rise), 0.0f), rays.softness.rate, i);
  return facing;
}

// Turns the mean visibility of the rectangle's targets into the share of it that is visible.
//
// A marched penumbra lies wholly outside the hard shadow, so the mean is too dark. Take a row of n + 1 targets, from
// one side of the lamp to the other, each with a linear penumbra as wide as their spacing. Behind a straight edge,
// their visibilities add up to the lamp's visible length, in spacings. So the share is that sum over n, and at most 1.
HWY_INLINE Float centred_visibility(const LampRectangle& rectangle, Float mean) {
  // The limit is rounded off, so that the penumbra has no visible rim.
  const float rounding = 0.9f * (rectangle.gain - 1);
  const Float share = mean * rectangle.gain;
  return min(share, 1.0f) - square(max(rounding - abs(share - 1.0f), 0.0f)) * (0.25f / rounding);
}

ISOMARCH_LANES_END
