// The field's gradient, by finite differences.
#pragma once

#include <span>

#include "field/evaluate/evaluate.lanes.h"
#include "world/world.h"

ISOMARCH_LANES_BEGIN

// The gradient at the query's points, from samples `spacing` away along each axis.
void find_gradient(std::span<const TapeEntry> parts, MarchSettings::Normals method, const Query& query,
                   const Floats& spacing, Points& gradient);

ISOMARCH_LANES_END
