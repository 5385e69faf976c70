// What bounced rays meet next, in the open or within glass.
#pragma once

#include <array>

#include "render/march/march.lanes.h"

ISOMARCH_LANES_BEGIN

// Some of a packet's rays, and their hits on one tape.
struct Intersection {
  Workspace* work;
  LaneSet lanes;     // with the misses
  LaneSet immersed;  // the rays that travelled through glass
  Hits hits;
};

// Between them they hold each ray once. Either may hold none.
using Intersections = std::array<Intersection, 2>;

void intersect(Workspaces& spaces, const Rays& rays, bool within_glass, Intersections& intersections);

ISOMARCH_LANES_END
