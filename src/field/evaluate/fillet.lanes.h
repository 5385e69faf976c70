// Fillets. A ball rolls along each crease between two children of a join, and what it cannot reach is filled in: with
// solid in a union, and with air in an intersection or a subtraction.
//
// Unlike `smooth`, this needs the children's normals, so near a crease it evaluates them some ten to twenty times.
#pragma once

#include "field/evaluate/evaluate.lanes.h"

ISOMARCH_LANES_BEGIN

// The field of a join that has a `fillet`, and at least one child.
void evaluate_filleted(const TapeEntry* join, const Query& query, Floats& out);

ISOMARCH_LANES_END
