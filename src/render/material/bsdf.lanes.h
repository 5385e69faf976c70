// How surfaces share out the light that they send along rays: between a diffuse, a reflected and a transmitted lobe.
//
// The Fresnel term is the mean over the reflected lobe, so the three add up to 1 for any white material.
#pragma once

#include "render/material/material.lanes.h"
#include "render/microfacet/ggx.lanes.h"

ISOMARCH_LANES_BEGIN

struct Bsdf {
  Points diffuse, reflected, transmitted;
  Points normal;  // with the relief, and turned if need be to face the ray
  Points dndx, dndy;
  Floats alpha;
  Floats albedo;  // see GgxTable
  Floats eta;     // the index of refraction beyond the surface over that before it
  LaneSet glass_from_within;
};

// Needs a material with a glossy lane.
void find_bsdf(Workspace& work, const Rays& rays, const Surface& surface, const MaterialParameters& material,
               Bsdf& bsdf);

// Makes one vector's reflected lobes at least this wide, and keeps what they reflect in all.
void widen_lobe(const View& view, const Rays& rays, Float least_alpha, Bsdf& bsdf, int i);

ISOMARCH_LANES_END
