// Describes the penumbra, the cone around a shadow ray within which a surface dims the light. The "clearance" at a
// point of the ray is its distance to the scene divided by the penumbra's width there.
#pragma once

#include "math/packet.lanes.h"

ISOMARCH_LANES_BEGIN

// A clearance above this has no effect on the shadow.
inline constexpr float kClear = 1.5f;
// A clearance below this counts as full shadow: smoothstep gives 0.0003.
inline constexpr float kDark = 0.01f;

// At distance t along the ray, the penumbra is `rate` x t wide. `room` is the radius of empty space around the lamp.
// Where that is less than the width, the penumbra narrows again toward the lamp at the same rate. Otherwise the ceiling
// that a lamp hangs from would shade the whole floor.
struct Softness {
  Floats rate{};
  float room = kInfinity;
  bool linear = false;  // the visibility is the clearance itself, so that neighbouring rays' penumbras add up evenly

  HWY_INLINE Float width(Float t, Float end, int i) const {
    return min(load(rate, i) * t, fma(max(end - t, 0.0f), load(rate, i), room));
  }
  HWY_INLINE Float t_of_width(Float width, int i) const { return width / max(load(rate, i), 1e-12f); }
  HWY_INLINE Float widest_at(Float end, int i) const { return min(0.5f * (end + t_of_width(room, i)), end); }
  HWY_INLINE Float visibility(Float clearance) const {
    return linear ? saturate((clearance - kDark) * (1 / (1 - kDark))) : smoothstep(clearance);
  }
};

// The shadow rays, lifted off the surface, and the penumbra's width along each.
struct Penumbra {
  Points origin;
  Floats pixel;       // its width at the surface
  Floats lift, rise;  // the ray is lift + rise x t above the tangent plane
  Floats start;       // the t up to which it is known to be free
  Floats least;       // the footprint, seen from the light
  Floats length;
  Softness softness;

  // The penumbra is at least as wide as the footprint. That lower limit grows from the ray's start, so that a surface
  // whose field underestimates the distance a little does not shadow itself.
  HWY_INLINE Float width(Float t, int i) const {
    return max(softness.width(t, load(length, i), i), min(load(least, i), 0.3f * fma(load(rise, i), t, load(lift, i))));
  }
};

ISOMARCH_LANES_END
