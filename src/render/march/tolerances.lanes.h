// The lengths that decide where a ray hits and where the next one starts. A width is that of a pixel at the place.
#pragma once

#include "math/vector.lanes.h"
#include "world/world.h"

ISOMARCH_LANES_BEGIN

// Half a pixel's diagonal, and some for the closest approach falling between two steps.
inline constexpr float kGrazingWidths = 0.85f;

// Glass is resolved to this share of a pixel, since a ray must pass both faces of a pane however thin it looks.
inline constexpr float kGlassFineness = 1 / 32.0f;

// What stands for a ray's starting width in a scene with glass. It stays above the rounding of the position.
HWY_INLINE Float glass_width(Float width, const Vec3& position) {
  return clamp(2e-5f * largest(abs(position)), kGlassFineness * width, width);
}

// A spawned ray starts this many widths off its surface: the marcher's tolerance, and a margin for the curve of the
// surface and for the width growing along the first step.
inline float lift_widths(const MarchSettings& march) { return march.precision + 0.35f; }

// Two surfaces whose hits are this many widths apart are in contact: each hit may be off by the tolerance, and by half
// a width more where the ray is slanted.
inline float contact_widths(const MarchSettings& march) { return 2 * (march.precision + 0.5f); }

// The tetrahedron's corners are half a pixel away, so that finer detail is averaged. Among large coordinates they
// are farther, or rounding would show as speckle.
HWY_INLINE Float normal_spacing(const Vec3& position, Float width, Float magnitude) {
  return clamp(2e-5f * max(largest(abs(position)), magnitude), 0.2887f * width, 8.0f * width);
}

// The corners must stay within a thin pane, as far as rounding lets them without blurring what is seen through it.
HWY_INLINE Float spacing_on_glass(const Vec3& position, Float usual, Float magnitude) {
  return clamp(5e-4f * max(largest(abs(position)), magnitude), kGlassFineness * usual, usual);
}

ISOMARCH_LANES_END
