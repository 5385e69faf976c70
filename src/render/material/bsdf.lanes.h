// The BSDF at a packet's hits. It has a diffuse, a reflected and a transmitted lobe.
//
// The Fresnel term is averaged over the reflected lobe, so the three weights add up to 1 for any white material.
#pragma once

#include "render/material/material.lanes.h"
#include "render/microfacet/ggx.lanes.h"

ISOMARCH_LANES_BEGIN

struct Bsdf {
  Points diffuse, reflected, transmitted;
  Points normal;  // the shading normal, with bump, and bent if necessary to face the ray
  Points dndx, dndy;
  Floats alpha;
  Floats albedo;  // see GgxTable
  Floats eta;     // the index of refraction beyond the surface over that before it
  LaneSet glass_from_within;
};

inline constexpr float kLeastCosine = 0.01f;

// Returns the unit normal, bent if necessary so that its cosine with `wo` is about kLeastCosine or more.
HWY_INLINE Vec3 facing(const Vec3& normal, const Vec3& wo) {
  return normalize(fma(wo, max(kLeastCosine - dot(normal, wo), 0.0f), normal));
}

// Needs a material with a glossy lane. The surface's blurred lanes get no curvature, unless they are glass.
void find_bsdf(Workspace& work, const Rays& rays, const Surface& surface, const MaterialParameters& material,
               Bsdf& bsdf);

// Raises the GGX alpha of one vector of lanes to at least `least_alpha`, and preserves the total reflected energy.
void widen_lobe(const View& view, const Rays& rays, Float least_alpha, Bsdf& bsdf, int i);

ISOMARCH_LANES_END
