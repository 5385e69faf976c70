// Safe steps from local Lipschitz bounds, in the spirit of Galin et al. 2020.
//
// A part's field over its Lipschitz bound is a safe step, but one steep node, such as a thread or an engraving, then
// slows every ray near the part. Here each node is divided by its own bound, and CSG operations combine those steps as
// they would combine distances. A displacement counts as the shell within which its surface lies, so its texture is not
// read at all.
//
// The result has the field's sign, or is 0 where nothing is known. Within a ball of that radius, the field is at least
// as far from 0 as the ball's own surface is.
#pragma once

#include "field/evaluate/evaluate.lanes.h"

ISOMARCH_LANES_BEGIN

// What evaluate_node gives for a query that is `safe`.
void find_safe_step(const TapeEntry* node, const Query& query, Floats& out);

ISOMARCH_LANES_END
