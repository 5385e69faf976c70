// Rough reflection: the GGX distribution of microfacets (Walter et al. 2007). Its width alpha is the roughness squared.
#pragma once

#include "render/sampling/directions.lanes.h"

ISOMARCH_LANES_BEGIN

// Narrower lobes are lost in the rounding of a direction.
inline constexpr float kLeastAlpha = 5e-4f;

// The Fresnel reflectance of a dielectric for unpolarised light. `eta` is the index of refraction beyond the surface
// divided by the index before it.
HWY_INLINE Float fresnel(Float cosine, Float eta) {
  const Float beyond = other_leg(other_leg(cosine) / eta);
  const Float across = (cosine - eta * beyond) / (cosine + eta * beyond);
  const Float along = (eta * cosine - beyond) / (eta * cosine + beyond);
  return 0.5f * (square(across) + square(along));
}

// The weight in Schlick's Fresnel approximation (1994): how far a metal's colour has gone toward white.
HWY_INLINE Float schlick_weight(Float cosine) { return square(square(1.0f - cosine)) * (1.0f - cosine); }

// The squared sine of the angle between the normal and the half vector of two directions. GGX's D takes this as its
// argument.
HWY_INLINE Float squared_tilt(const Vec3& normal, const Vec3& wo, const Vec3& light) {
  const Vec3 across = cross(normal, normalize(wo + light));
  return dot(across, across);
}

HWY_INLINE Float ggx_d(Float squared_tilt, Float alpha) {
  return square(alpha / mix(square(alpha), 1.0f, squared_tilt)) * (1 / kPi);
}

// Smith's masking function G1, the fraction of microfacets visible from a direction, divided by that direction's cosine
// (Smith 1967).
HWY_INLINE Float smith_g1_over_cosine(Float cosine, Float alpha) {
  return 2.0f / (cosine + sqrt(mix(square(alpha), 1.0f, square(cosine))));
}
HWY_INLINE Float smith_g1(Float cosine, Float alpha) {
  const Float facing = max(cosine, 0.0f);
  return facing * smith_g1_over_cosine(facing, alpha);
}

// The pdf, per solid angle, of a reflection about a normal from sample_visible_normal. `d` is GGX's D. Multiplied by
// Smith's G1 for the light, it gives the BRDF times the light's cosine.
HWY_INLINE Float reflection_pdf(Float d, Float view_cosine, Float alpha) {
  return 0.25f * d * smith_g1_over_cosine(view_cosine, alpha);
}

// Samples the distribution of microfacet normals visible from `wo` (Dupuy and Benyoub 2023). Both vectors are in a
// frame whose +z is the surface normal.
HWY_INLINE Vec3 sample_visible_normal(const Vec3& wo, Float alpha, const Vec2& random) {
  // Stretch to the space where alpha is 1, sample a spherical cap there, and take the half vector back.
  const Vec3 stretched = normalize({wo.x * alpha, wo.y * alpha, wo.z});
  const Float height = 1.0f - random.x * (1.0f + stretched.z);
  const Vec2 around = on_circle(2 * kPi * random.y) * other_leg(height);
  return normalize({(around.x + stretched.x) * alpha, (around.y + stretched.y) * alpha, height + stretched.z + 1e-7f});
}

ISOMARCH_LANES_END
