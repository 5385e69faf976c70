// The cones of shadow rays, and how far a surface is from darkening one.
#pragma once

#include <algorithm>

#include "math/packet.lanes.h"

ISOMARCH_LANES_BEGIN

// In pixel widths. A shadow ray starts a whole one toward the light, but lifting it moves the shadow sideways.
inline constexpr float kLift = 0.3f;
// A clearance is the distance to the scene in widths of the penumbra. Above this it is of no interest, ...
inline constexpr float kClear = 1.5f;
// ... and below this the light is gone: smoothstep gives 0.0003.
inline constexpr float kDark = 0.01f;

// A penumbra is `rate` x t wide. Toward a lamp that has less `room` than that, it narrows again at the same rate, or
// the ceiling that a lamp hangs from would shade the whole floor.
struct Softness {
  float rate = 0;
  float room = kInfinity;

  HWY_INLINE Float width(Float t, Float end) const { return min(rate * t, fma(max(end - t, 0.0f), rate, room)); }
  HWY_INLINE Float t_of_width(Float width) const { return width * (1 / std::max(rate, 1e-12f)); }
  HWY_INLINE Float widest_at(Float end) const { return min(0.5f * (end + t_of_width(room)), end); }
};

// The shadow rays, lifted off the surface, and the penumbra's width along each.
struct Penumbra {
  Points origin;
  Floats pixel, rise;  // the ray is kLift x pixel + rise x t above the tangent plane
  Floats least;        // the footprint, seen from the light
  Floats length;
  Softness softness;

  // The footprint's part grows from the start, so that a surface whose field is a little flat does not shade itself.
  HWY_INLINE Float width(Float t, int i) const {
    return max(softness.width(t, load(length, i)),
               min(load(least, i), 0.3f * fma(load(rise, i), t, kLift * load(pixel, i))));
  }
};

ISOMARCH_LANES_END
