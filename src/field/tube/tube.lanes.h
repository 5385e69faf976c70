// A tube's field: the least distance to any of its balls. Outside the tube, that is the exact distance to it.
#pragma once

#include "field/query.lanes.h"
#include "field/tube/tube.h"

ISOMARCH_LANES_BEGIN

void evaluate(const Tube& tube, const Query& query, Floats& out);

ISOMARCH_LANES_END
