// Meeting the simplest solids in closed form, which spares most of their rays the march.
//
// A convex primitive's *hull* is the same solid with its edges left sharp. A ray
// that misses the hull misses the solid, and one that meets it away from any rounded edge has met the solid itself.
#pragma once

#include "field/evaluate/prune.lanes.h"

ISOMARCH_LANES_BEGIN

struct HullCrossing {
  Floats enter, exit;  // in the lanes of `enters` and `leaves`
  LaneSet enters;      // the rays that start outside the solid, and meet its surface at `enter`, before their ends
  LaneSet inside;      // those that start in it
  LaneSet leaves;      // those of them that meet its surface at `exit`
  LaneSet near;        // those of the other rays that may meet the solid, or whose cones may
};

// `part` has Instruction::has_hull. The cones count with this `share` of their radii, and start at t = 0.
void cross_hull(const Instruction& part, const Cones& cones, float share, LaneSet lanes, HullCrossing& out);

ISOMARCH_LANES_END
