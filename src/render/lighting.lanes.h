// The light that reaches a packet's hits.
#pragma once

#include "render/surface.lanes.h"

ISOMARCH_LANES_BEGIN

// The sum of the lights: what a white diffuse surface would show.
void gather_light(Workspace& work, const Surface& surface, Points& sum);

ISOMARCH_LANES_END
