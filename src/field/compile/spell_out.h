// Replacing a `mirror`, a `ring` or a short `repeat` by the union of its copies, which has the same field.
//
// Such a modifier finds each point's nearest copy afresh at every step, and the pruner can only keep or drop it whole.
// Once the copies are nodes of their own, a packet of rays keeps just the one or two that it passes.
#pragma once

#include <vector>

#include "field/compile/shape.h"

namespace isomarch {

// Spells out those that have few enough copies, that the pruner can reach, and that look the same as a union.
void spell_out_copies(std::vector<Shape>& objects);

}  // namespace isomarch
