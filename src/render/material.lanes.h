// The materials at a packet's hits, with their textures looked up and blended across smooth joins.
#pragma once

#include "render/surface.lanes.h"

ISOMARCH_LANES_BEGIN

// All 0 in the lanes that have no hit.
struct Finish {
  Points color, emission;
  // The blend of a number for each object and material: equal in two lanes whose materials are the same.
  Floats signature;
  Floats object;  // its index in the world
};

void find_finish(const Stage& stage, const Surface& surface, Finish& finish);

ISOMARCH_LANES_END
