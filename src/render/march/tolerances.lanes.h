// The tolerances that decide where a ray hits and where the next one starts. A "width" is the width of a pixel at the
// point in question.
#pragma once

#include "math/vector.lanes.h"
#include "world/world.h"

ISOMARCH_LANES_BEGIN

// A ray grazes a surface that it passes within this many widths. This is half a pixel's diagonal, plus a margin because
// the closest approach may fall between two steps.
inline constexpr float kGrazingWidths = 0.85f;

// Glass is resolved to this share of a pixel, since a ray must pass both faces of a pane however thin it looks.
inline constexpr float kGlassFineness = 1 / 32.0f;

// In a scene with glass, this finer width replaces a ray's starting width in tolerances. It stays above the rounding
// error of the position.
HWY_INLINE Float glass_width(Float width, const Vec3& position) {
  return clamp(2e-5f * largest(abs(position)), kGlassFineness * width, width);
}

// A spawned ray starts this many widths off its surface: the marcher's tolerance, and a margin for the curve of the
// surface and for the width growing along the first step.
inline float lift_widths(const MarchSettings& march) { return march.precision + 0.35f; }

// Two surfaces whose hits are this many widths apart are in contact: each hit may be off by the tolerance, and by half
// a width more where the ray is slanted.
inline float contact_widths(const MarchSettings& march) { return 2 * (march.precision + 0.5f); }

// The finite-difference spacing for normals. It puts the tetrahedron's corners half a pixel away, so that finer detail
// is averaged. Where coordinates are large the spacing grows, or rounding error would show as speckle.
HWY_INLINE Float normal_spacing(const Vec3& position, Float width, Float magnitude) {
  return clamp(2e-5f * max(largest(abs(position)), magnitude), 0.2887f * width, 8.0f * width);
}

// The spacing for normals in a scene with glass. The samples must stay within a thin pane, so they move as close as
// they can before rounding error would blur what is seen through it.
HWY_INLINE Float spacing_on_glass(const Vec3& position, Float usual, Float magnitude) {
  return clamp(5e-4f * max(largest(abs(position)), magnitude), kGlassFineness * usual, usual);
}

ISOMARCH_LANES_END
