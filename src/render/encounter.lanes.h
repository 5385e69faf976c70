// What bounced rays meet next, in the open or within glass.
#pragma once

#include <array>

#include "render/march.lanes.h"

ISOMARCH_LANES_BEGIN

// Some of a packet's rays, and their hits on one tape.
struct Encounter {
  Workspace* work;
  LaneSet lanes;     // with the misses
  LaneSet immersed;  // the rays that travelled through glass
  Hits hits;
};

// Between them they hold each ray once. Either may hold none.
using Encounters = std::array<Encounter, 2>;

void meet(Workspaces& spaces, const Rays& rays, bool within_glass, Encounters& encounters);

ISOMARCH_LANES_END
