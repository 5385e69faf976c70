// How surfaces share out the light that they send along rays: between a diffuse, a reflected and a transmitted lobe.
//
// The Fresnel term is the mean over the reflected lobe, so the three add up to 1 for any white material.
#pragma once

#include "render/ggx.lanes.h"
#include "render/material.lanes.h"

ISOMARCH_LANES_BEGIN

struct Lobes {
  Points diffuse, reflected, transmitted;
  Points normal;  // with the relief, and turned if need be to face the ray
  Points dndx, dndy;
  Floats alpha;
  Floats albedo;  // see GlossTable
  Floats eta;     // the index of refraction beyond the surface over that before it
  LaneSet glass_from_within;
};

// Needs a finish with a glossy lane. It prunes, so the surface's owners do not outlast it.
void find_lobes(Workspace& work, const Rays& rays, const Surface& surface, const Finish& finish, Lobes& lobes);

// Makes one vector's reflected lobes at least this wide, and keeps what they reflect in all.
void widen_lobe(const Stage& stage, const Rays& rays, Float least_alpha, Lobes& lobes, int i);

ISOMARCH_LANES_END
