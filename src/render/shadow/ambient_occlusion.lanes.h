// Ambient occlusion from the field: how much nearer other surfaces are than the tangent plane, at points above a hit.
#pragma once

#include "render/march/surface.lanes.h"

ISOMARCH_LANES_BEGIN

// In 0..1, and 1 where nothing lies within `reach` above the tangent plane.
void find_ambient_occlusion(Workspace& work, const Surface& surface, LaneSet lanes, float reach, Floats& unoccluded);

ISOMARCH_LANES_END
