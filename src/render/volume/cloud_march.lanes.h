// Marches rays through all of a view's clouds at once, so that the clouds mix where they overlap.
#pragma once

#include "render/camera/rays.h"
#include "render/scene/workspace.lanes.h"

ISOMARCH_LANES_BEGIN

// The radiance that reaches a ray's origin is `light` + `transmittance` x the radiance at its end. All the packet's
// lanes are filled in.
struct CloudLight {
  Points light;
  Floats transmittance;
  Floats t;  // of the cloud that is seen, on average
};

void march_clouds(Workspace& work, const Rays& rays, const Floats& length, CloudLight& result);

// The integral of extinction x density along each of `lanes`, or enough of it to put any light out; 0 in the others.
void find_cloud_depth(Workspace& work, const Points& origin, const Points& direction, const Floats& length,
                      const Floats& width, LaneSet lanes, Floats& depth);

// Multiplies `diffused` by the share of diffused light that passes, from a coarse march. With `beside_grids`, the
// gridded clouds are left out. See cloud_grid.lanes.h.
void shade_by_wide_steps(Workspace& work, const Points& origin, const Points& direction, const Floats& length,
                         const Floats& width, LaneSet lanes, bool beside_grids, Floats& diffused);

enum class CloudShadows {
  sharp,   // marched, for a surface, which would show a grid's cells
  coarse,  // a ray straight to a sun costs only a look-up in each cloud's grid
};

// Multiplies `visibility` by the share of light that passes.
void shade_by_clouds(Workspace& work, const Points& origin, const Points& direction, const Floats& length,
                     const Floats& width, LaneSet lanes, Floats& visibility, CloudShadows detail = CloudShadows::sharp);

ISOMARCH_LANES_END
