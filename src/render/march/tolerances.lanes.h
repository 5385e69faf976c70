// Every length that decides where a ray hits and where the next one starts. There are two scales.
//
// The *width* of a pixel at the point in question says how much work is worth doing: when to start looking for the
// surface's zero, and how wide a normal's differences may be. It never decides what is solid, since a wall may be far
// thinner than a pixel. The *rounding* error of the point's coordinates is the floor under all these lengths.
//
// "Surfaces" in docs/architecture.md shows how they work together.
#pragma once

#include "math/vector.lanes.h"
#include "world/world.h"

ISOMARCH_LANES_BEGIN

// The error of a field that computes with coordinates up to `magnitude`: a few units in their last place.
HWY_INLINE Float rounding_error(const Vec3& position, Float magnitude) {
  return 0x1p-22f * max(largest(abs(position)), magnitude);
}

// A ray grazes a surface that it passes within this many widths. This is half a pixel's diagonal, plus a margin because
// the closest approach may fall between two steps.
inline constexpr float kGrazingWidths = 0.85f;

// A normal's samples are first taken this many widths along each axis: 1 / (2 sqrt 3), which puts the tetrahedron's
// corners half a pixel from the hit. The next ray starts as far above the surface.
inline constexpr float kSpacingWidths = 0.2887f;

// The first spacing is at least 80 rounding errors, so that a normal is good to 0.3% and shows no speckle. That floor
// is itself limited, or a close-up would blur.
HWY_INLINE Float first_spacing(Float width, Float rounding) {
  return clamp(80.0f * rounding, kSpacingWidths * width, 8.0f * width);
}

// At a crease or on a thin wall the spacing shrinks, down to 32 rounding errors. A wall that is 1/10,000 of the size of
// its object is some 400 of them thick, so all the samples then fit within half of it.
HWY_INLINE Float least_spacing(Float rounding) { return 32.0f * rounding; }

// The field is flat over a normal's samples if their mean is off by less than this share of the spacing. A crease that
// passes the test tilts the normal by at most 4 times as much, in radians. A ball passes if its radius is 100 spacings.
inline constexpr float kFlatness = 0.01f;

// A ray whose slope against a surface is `approach` goes this far within the ball that find_surface proves to be empty
// above the hit. The ball's radius is two spacings, and the ray is a chord of it.
HWY_INLINE Float proven_length(Float spacing, Float approach) { return 4.0f * spacing * approach; }

// A ray through a surface starts this share of the spacing beyond it. Whichever way the surface faces, one of the
// tetrahedron's corners is 0.577 spacings deep, and has found the far side to reach that far.
inline constexpr float kDepthInSpacings = 0.3f;

// Two hits that are this far apart along a ray are on surfaces that touch. Each is found to within 1/1000 of a width.
HWY_INLINE Float contact_distance(Float width, Float rounding) { return fma(width, 0.002f, 16.0f * rounding); }

ISOMARCH_LANES_END
