// What the nodes of a field do with a query, whatever their formulas.
#pragma once

#include "field/query.h"
#include "math/packet.lanes.h"

ISOMARCH_LANES_BEGIN

using Query = QueryOf<Real>;

// A copy of the query. It is far quicker than a plain one where few lanes are in use.
HWY_INLINE Query copy_of(const Query& query) {
  Query copy;
  copy.size = query.size;
  copy.wanted = query.wanted;
  copy.refined = query.refined;
  copy.ghosts = query.ghosts;
  copy.safe = query.safe;
  copy.rays = query.rays;
  for (int i = 0; i < query.size; i += kLanes) {
    store(load(query.position, i), copy.position, i);
    store(load(query.width, i), copy.width, i);
  }
  return copy;
}

// Tells the query's `ghosts`, which it must have, that a node's values in these lanes say nothing of a surface. `side`
// is 1 if the points are outside the node's solid, and -1 if they are inside.
inline void report_ghosts(const Query& query, LaneSet lanes, float side, Floats& values) {
  lanes &= query.wanted;  // the other lanes may hold anything
  query.ghosts->lanes |= lanes;
  if (!query.ghosts->removed) return;
  for (const int i : vectors_in(lanes)) store(select(load(lanes, i), side * kNothing, load(values, i)), values, i);
}

ISOMARCH_LANES_END
