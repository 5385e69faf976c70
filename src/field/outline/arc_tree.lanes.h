// The exact signed distance to an outline.
#pragma once

#include "field/query.lanes.h"

namespace isomarch {
class ArcTree;
}  // namespace isomarch

ISOMARCH_LANES_BEGIN

// The points' z is ignored.
void evaluate(const ArcTree& tree, const Query& query, Floats& out);

ISOMARCH_LANES_END
