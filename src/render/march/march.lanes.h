// Finding where rays first meet the surface: a plane or a plain solid in closed form, a terrain as a height field, and
// all else by sphere tracing.
#pragma once

#include "render/camera/rays.h"
#include "render/march/tolerances.lanes.h"
#include "render/scene/workspace.lanes.h"

ISOMARCH_LANES_BEGIN

struct Hits {
  LaneSet lanes;    // the rays that hit
  LaneSet inside;   // the rays that start in a solid, and so meet its surface from within
  LaneSet grazing;  // the rays that passed within a pixel of a surface that they did not hit there
  // Of the rays that hit, those that ended at their `stop` without crossing the surface: because it has detail at every
  // scale, or because they only skimmed along it.
  LaneSet rough, skimming;
  Floats t;     // the distance to the hit; for a miss, the view's max_distance
  Floats stop;  // how far the ray is proven to be free; the rest of the way to `t` is at most a few pixels
  Floats gap;   // the distance from there to the surface
  Floats steps;
};

struct MarchOptions {
  // A ray that misses a plain solid by less than this many widths is marched past it all the same, so that it may graze
  // or skim it as it would any other shape.
  float margin = 0;
  const Floats* end = nullptr;  // if given, a hit beyond this may be missed, and a miss has this as its `t`
};

void march(Workspace& work, const Rays& rays, Hits& hits, const MarchOptions& options = {});

ISOMARCH_LANES_END
