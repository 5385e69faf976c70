// Running a tape, whole or pruned, on a packet of points.
#pragma once

#include <span>

#include "field/compile/tape.h"
#include "field/query.h"
#include "math/packet.lanes.h"

ISOMARCH_LANES_BEGIN

// Both are negative inside.
struct FieldSample {
  Floats distance;  // the best estimate of the distance to the surface: for hits, normals and shadows
  Floats step;      // 1-Lipschitz: no surface is nearer
};

// The hard union of a list of parts. With `within`, a distance is refined only where the step is less than that.
void evaluate(std::span<const TapeEntry> parts, const Query& query, FieldSample& out, const Floats* within = nullptr);

// One subtree's field, at points in its frame.
void evaluate_node(const TapeEntry* node, const Query& query, Floats& out);

ISOMARCH_LANES_END
