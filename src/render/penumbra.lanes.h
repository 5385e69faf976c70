// The cones of shadow rays, and how far a surface is from darkening one.
#pragma once

#include "math/packet.lanes.h"

ISOMARCH_LANES_BEGIN

// In pixel widths. A shadow ray starts a whole one toward the light, but lifting it moves the shadow sideways.
inline constexpr float kLift = 0.3f;
// A clearance is the distance to the scene in widths of the penumbra. Above this it is of no interest, ...
inline constexpr float kClear = 1.5f;
// ... and below this the light is gone: smoothstep gives 0.0003.
inline constexpr float kDark = 0.01f;

// The shadow rays, lifted off the surface, and the penumbra's width along each.
struct Penumbra {
  Points origin;
  Floats pixel, rise;  // the ray is kLift x pixel + rise x t above the tangent plane
  Floats least;        // the footprint, seen from the light
  float softness;

  // The footprint's part grows from the start, so that a surface whose field is a little flat does not shade itself.
  HWY_INLINE Float width(Float t, int i) const {
    return max(softness * t, min(load(least, i), 0.3f * fma(load(rise, i), t, kLift * load(pixel, i))));
  }
};

ISOMARCH_LANES_END
