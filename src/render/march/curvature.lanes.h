// How the normal turns across a pixel, which spreads the differentials of reflected and refracted rays.
#pragma once

#include "render/march/surface.lanes.h"

ISOMARCH_LANES_BEGIN

struct Curvature {
  Points dndx, dndy;  // the change of the normal over each side of the footprint; 0 outside `lanes`
  Points correction;  // to add to the normal of a thin wall, whose own samples are too close for a sharp image
};

void find_curvature(Workspace& work, const Surface& surface, LaneSet lanes, Curvature& out);

ISOMARCH_LANES_END
