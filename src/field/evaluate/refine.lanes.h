// Better distance estimates for the nodes that distort space, used when Query::refined is set. Each costs several
// evaluations of the field.
#pragma once

#include "field/evaluate/modifiers.lanes.h"

ISOMARCH_LANES_BEGIN

// Finds the gradient of a modifier's field by forward differences. `field` holds its values at the query's points, and
// `query.refined` must be false.
template <typename Kind>
void find_slope(const Kind& modifier, const TapeEntry* child, const Query& query, const Floats& field, Points& slope) {
  Floats spacing;
  for (int i = 0; i < query.size; i += kLanes) {
    const Float rounding = 1e-4f * largest(abs(load(query.position, i)));
    store(max(max(0.25f * load(query.width, i), 0.02f * abs(load(field, i))), rounding + 1e-30f), spacing, i);
  }
  for (Floats Points::*axis : {&Points::x, &Points::y, &Points::z}) {
    Query beside = query;
    for (int i = 0; i < query.size; i += kLanes) {
      store(load(query.position.*axis, i) + load(spacing, i), beside.position.*axis, i);
    }
    evaluate(modifier, child, beside, slope.*axis);
    for (int i = 0; i < query.size; i += kLanes) {
      store((load(slope.*axis, i) - load(field, i)) / load(spacing, i), slope.*axis, i);
    }
  }
}

// Estimates the distance to first order, as f / |gradient of f|. The gradient's length is clamped to the range that the
// node's bounds allow.
template <typename Kind>
void refine_by_slope(const Kind& modifier, const TapeEntry* child, Query query, Floats& out) {
  query.refined = false;
  evaluate(modifier, child, query, out);
  Points slope;
  find_slope(modifier, child, query, out, slope);
  const Bounds& bounds = child[-1].instruction->bounds;
  const auto flattest = static_cast<float>(1 / bounds.shortfall);
  for (int i = 0; i < query.size; i += kLanes) {
    store(load(out, i) / clamp(length(load(slope, i)), flattest, static_cast<float>(bounds.lipschitz)), out, i);
  }
}

// Whether any node that pruning has left in a subtree answers a refined query with something other than its field.
bool can_refine(const TapeEntry* node);

void refine(const Stretch& stretch, const TapeEntry* child, Query query, Floats& out);

ISOMARCH_LANES_END
