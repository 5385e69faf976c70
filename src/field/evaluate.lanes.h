// Running a tape, whole or pruned, on a packet of points.
#pragma once

#include <span>

#include "field/query.h"
#include "field/tape.h"
#include "math/packet.lanes.h"

ISOMARCH_LANES_BEGIN

// The field of an empty scene.
inline constexpr float kNothing = 1e18f;

// Both are negative inside.
struct Reading {
  Floats distance;  // the best estimate of the distance to the surface: for hits, normals and shadows
  Floats step;      // 1-Lipschitz: no surface is nearer
};

// The hard union of a list of parts. With `within`, a distance is refined only where the step is less than that.
void evaluate(std::span<const Step> parts, const Query& query, Reading& out, const Floats* within = nullptr);

// One subtree's field, at points in its frame.
void evaluate_node(const Step* node, const Query& query, Floats& out);

ISOMARCH_LANES_END
