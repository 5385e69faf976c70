// The signed distance to a mesh's solid, in unit coordinates.
#pragma once

#include "field/triangles/distance/solid.h"
#include "math/packet.lanes.h"

ISOMARCH_LANES_BEGIN

// Writes only the given lanes. A distance is exact if it is less than `exact_within` plus a few `widths`, or if the
// width is 0. A greater one is interpolated: it is continuous, and is never too long.
void measure_solid(const triangles::Solid& solid, const Points& points, const Floats& widths, LaneSet lanes,
                   float exact_within, Floats& distances);

ISOMARCH_LANES_END
