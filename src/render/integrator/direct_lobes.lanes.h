// The reflected and refracted rays of the `direct` integrator.
#pragma once

#include "math/color.h"
#include "render/integrator/direct.lanes.h"

ISOMARCH_LANES_BEGIN

// The state that reflected and refracted rays carry from their earlier bounces.
struct Branch {
  int depth;
  bool refracted;
  Floats importance;  // their share of the pixel
  Floats alpha;       // the GGX alpha of one lobe as wide as all the earlier ones combined
  Floats ray_alpha;   // the same for one of several rays that share the lobes
  Floats uncovered;   // the part of alpha which is not covered by spreading several rays
  Siblings siblings;
  Floats turns;  // the siblings' index where the ray is one of many that blur a lobe; else -1
};

// Finds the light along the trace's rays, which have been traced. `branch` is null for the camera's rays.
void shade(Workspaces& spaces, const Branch* branch, Trace& trace);

// Adds what the glossy hits reflect and let through. `unoccluded` is their ambient occlusion.
void add_lobes(Workspaces& spaces, const Branch* branch, const Bsdf& bsdf, const Floats& unoccluded, Trace& trace);

HWY_INLINE Float luminance(const Vec3& color) { return dot(color, kLuminanceWeights); }

ISOMARCH_LANES_END
