// The distances to a helix and to a threaded rod.
#pragma once

#include "field/solids/screws.h"
#include "field/solids/solids.lanes.h"

ISOMARCH_LANES_BEGIN

void evaluate(const Helix& helix, const Query& query, Floats& out);
void evaluate(const Thread& thread, const Query& query, Floats& out);

ISOMARCH_LANES_END
