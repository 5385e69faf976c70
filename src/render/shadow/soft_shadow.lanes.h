// Soft shadows from the distance field, after Inigo Quilez. With d the field's value at distance t along the shadow
// ray, the visibility is the smoothstep of the minimum of d / (softness x t).
#pragma once

#include "render/march/surface.lanes.h"
#include "render/shadow/penumbra.lanes.h"

ISOMARCH_LANES_BEGIN

struct ShadowRays {
  Points direction;  // toward the light, of unit length
  Floats length;
  Softness softness;
  LaneSet lanes;  // some of the surface's, all facing the light
};

// No penumbra is narrower than the footprint, as a light in that direction sees it. `width` is the pixel's.
HWY_INLINE Float least_penumbra(const SurfacePoint& point, const Vec3& direction, Float width) {
  const Float across = 0.5f * (dot(point.dpdx, point.dpdx) - square(dot(point.dpdx, direction)) +
                               dot(point.dpdy, point.dpdy) - square(dot(point.dpdy, direction)));
  return clamp(sqrt(max(across, 0.0f)), width, 4.0f * width);
}

// How much of the light reaches each of the rays' lanes past the solids, in 0..1. Where a marched part dims a ray,
// `nearest_t` is about where it does so the most.
void find_solid_visibility(Workspace& work, const Surface& surface, const ShadowRays& rays, Floats& visibility,
                           Floats* nearest_t = nullptr);

// The same for points in mid-air. Solids keep the detail of a `pixel`, and no penumbra is narrower than `least`.
void find_midair_visibility(Workspace& work, const Points& position, const Floats& pixel, const Floats& least,
                            const ShadowRays& rays, Floats& visibility);

ISOMARCH_LANES_END
