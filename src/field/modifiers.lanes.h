// The modifiers' fields. Each has
//   evaluate(modifier, child, query, out)   its field, at points in its own frame;
//   carry_inward(modifier, child, patch)    surface points and footprints, from its own frame into its child's.
#pragma once

#include "field/evaluate.lanes.h"
#include "field/modifiers.h"
#include "field/patch.lanes.h"

ISOMARCH_LANES_BEGIN

inline void evaluate(const Stretch& stretch, const Step* child, const Query& query, Floats& out) {
  const float least = stretch.least();
  Query inner = query;
  for (int i = 0; i < query.size; i += kLanes) {
    store(load(query.position, i) * Vec3(1.0f / stretch.scale), inner.position, i);
    store(load(query.width, i) / stretch.greatest(), inner.width, i);
  }
  evaluate_node(child, inner, out);
  for (int i = 0; i < query.size; i += kLanes) store(load(out, i) * least, out, i);
}

inline void carry_inward(const Stretch& stretch, const Step* /*child*/, Patch& patch) {
  const vec3 inverse = 1.0f / stretch.scale;
  map_patch({mat3(inverse.x, 0, 0, 0, inverse.y, 0, 0, 0, inverse.z), vec3(0)}, patch, patch);
}

ISOMARCH_LANES_END
