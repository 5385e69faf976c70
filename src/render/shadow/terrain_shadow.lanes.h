// The soft shadow of a top-level terrain.
#pragma once

#include "render/scene/workspace.lanes.h"
#include "render/shadow/penumbra.lanes.h"

ISOMARCH_LANES_BEGIN

// Lowers `least` to the least clearance over the terrain, along each ray as far as its `length`.
void clear_terrain(Workspace& work, const Ground& ground, const Penumbra& penumbra, const Points& direction,
                   const Floats& length, LaneSet lanes, Floats& least);

ISOMARCH_LANES_END
