// The field's gradient, by finite differences.
#pragma once

#include <span>

#include "field/evaluate/evaluate.lanes.h"
#include "world/world.h"

ISOMARCH_LANES_BEGIN

struct FieldGradient {
  Points slope;
  // The field at the points themselves, if it is linear over the samples. Where it is convex or has a convex crease,
  // this is higher than the true value, and where it is concave, lower.
  Floats linear_value;
};

// The gradient at the query's points, from samples `spacing` away along each axis.
void find_gradient(std::span<const TapeEntry> parts, MarchSettings::Normals method, const Query& query,
                   const Floats& spacing, FieldGradient& out);

ISOMARCH_LANES_END
