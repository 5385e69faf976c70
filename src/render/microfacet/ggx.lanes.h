// Rough reflection: the GGX distribution of microfacets (Walter et al. 2007). Its width alpha is the roughness squared.
#pragma once

#include "render/sampling/directions.lanes.h"

ISOMARCH_LANES_BEGIN

// Narrower lobes are lost in the rounding of a direction.
inline constexpr float kLeastAlpha = 5e-4f;

// The share of unpolarised light that a dielectric reflects. `eta` is the index beyond the surface over that before it.
HWY_INLINE Float fresnel(Float cosine, Float eta) {
  const Float beyond = other_leg(other_leg(cosine) / eta);
  const Float across = (cosine - eta * beyond) / (cosine + eta * beyond);
  const Float along = (eta * cosine - beyond) / (eta * cosine + beyond);
  return 0.5f * (square(across) + square(along));
}

// How far a metal's colour has gone toward white (Schlick 1994).
HWY_INLINE Float schlick_weight(Float cosine) { return square(square(1.0f - cosine)) * (1.0f - cosine); }

// The facets that face half-way between two directions, by the squared sine of their tilt.
HWY_INLINE Float squared_tilt(const Vec3& normal, const Vec3& wo, const Vec3& light) {
  const Vec3 across = cross(normal, normalize(wo + light));
  return dot(across, across);
}

HWY_INLINE Float ggx_d(Float squared_tilt, Float alpha) {
  return square(alpha / mix(square(alpha), 1.0f, squared_tilt)) * (1 / kPi);
}

// The share of facets that are not hidden from a direction, over that direction's cosine (Smith 1967).
HWY_INLINE Float smith_g1_over_cosine(Float cosine, Float alpha) {
  return 2.0f / (cosine + sqrt(mix(square(alpha), 1.0f, square(cosine))));
}
HWY_INLINE Float smith_g1(Float cosine, Float alpha) {
  const Float facing = max(cosine, 0.0f);
  return facing * smith_g1_over_cosine(facing, alpha);
}

// The density, over solid angle, of reflections off the facets that sample_visible_normal gives. Times the light's
// unmasked share, it is the BRDF times the light's cosine.
HWY_INLINE Float reflection_pdf(Float d, Float view_cosine, Float alpha) {
  return 0.25f * d * smith_g1_over_cosine(view_cosine, alpha);
}

// The normal of a facet, as often as `view` sees it (Dupuy and Benyoub 2023). Both are about +z.
HWY_INLINE Vec3 sample_visible_normal(const Vec3& wo, Float alpha, const Vec2& random) {
  const Vec3 stretched = normalize({wo.x * alpha, wo.y * alpha, wo.z});
  const Float height = 1.0f - random.x * (1.0f + stretched.z);
  const Vec2 around = on_circle(2 * kPi * random.y) * other_leg(height);
  return normalize({(around.x + stretched.x) * alpha, (around.y + stretched.y) * alpha, height + stretched.z + 1e-7f});
}

ISOMARCH_LANES_END
