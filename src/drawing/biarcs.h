// Following a Bezier curve with circular arcs that meet without a kink, and that leave its ends as it does.
#pragma once

#include <vector>

#include "drawing/path.h"
#include "field/outline/arc.h"

namespace isomarch {

// `tolerance` is a share of the curve's length. A curve and its reverse give the same arcs, so that two figures which
// share an edge leave no crack.
void append_arcs(const Cubic& curve, double tolerance, std::vector<Arc>& arcs);

}  // namespace isomarch
