// The normal of the very face that was hit. Differences across a crease give a normal that belongs to neither face, and
// that reflects light which neither would; across a thin wall they give none at all.
#pragma once

#include "render/march/surface.lanes.h"

ISOMARCH_LANES_BEGIN

// Whether a gradient's samples lie on one smooth piece of the field. `excess` is FieldGradient::linear_value less the
// true value.
HWY_INLINE Mask is_flat(Float excess, const Vec3& slope, Float spacing, Float rounding) {
  return abs(excess) < fma(length(slope) * spacing, kFlatness, rounding);
}

// Samples that straddle a stack of thin walls can be in line by chance. They then show far too gentle a slope.
HWY_INLINE Mask is_too_gentle(const Vec3& slope) { return dot(slope, slope) < 0.5f; }

// On a ball, the mean of the tetrahedron's corners is spacing^2 / radius higher than its centre.
HWY_INLINE Float mean_curvature(Float excess, const Vec3& slope, Float spacing) {
  return excess / max(length(slope) * spacing, 1e-30f) / spacing;
}

// One step of Newton's method, from a point at which the field has this value and slope.
HWY_INLINE Vec3 onto_surface(const Vec3& position, Float value, const Vec3& slope) {
  return fma(slope, -value / max(dot(slope, slope), 0.01f), position);
}

// In the surface's `narrowed` lanes, shrinks the spacing until the field is flat over it. It rewrites their spacing,
// curvature (which comes in as what the wider samples showed) and position, and their normal, which it takes and leaves
// as the field's gradient.
void narrow_normals(MarchSettings::Normals method, Surface& surface);

ISOMARCH_LANES_END
