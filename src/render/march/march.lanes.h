// Finding where rays first meet the surface, by sphere tracing (Hart 1996).
#pragma once

#include "render/camera/rays.h"
#include "render/march/tolerances.lanes.h"
#include "render/scene/workspace.lanes.h"

ISOMARCH_LANES_BEGIN

struct Hits {
  LaneSet lanes;    // the rays that hit
  LaneSet inside;   // the rays that start in a solid, and so meet its surface from within
  LaneSet grazing;  // the rays that passed within a pixel of a surface that they did not hit there
  Floats t;         // the distance to the hit; for a miss, the view's max_distance
  Floats gap;       // how far from the surface the march stopped; at most the tolerance, unless it ran out of steps
  Floats stop;      // t there; `t` goes on to where the surface should be
  Floats steps;
};

void march(Workspace& work, const Rays& rays, Hits& hits);

ISOMARCH_LANES_END
