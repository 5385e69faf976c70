// Soft shadows from the field, after Inigo Quilez: smoothstep of the least d / (softness x t) along the shadow ray.
#pragma once

#include "render/surface.lanes.h"

ISOMARCH_LANES_BEGIN

struct ShadowRays {
  Points direction;  // toward the light, of unit length
  Floats length;
  float softness;
  LaneSet lanes;  // some of the surface's, all facing the light
};

// How much of the light reaches each of the rays' lanes, in 0..1.
void find_visibility(Workspace& work, const Surface& surface, const ShadowRays& rays, Floats& visibility);

ISOMARCH_LANES_END
