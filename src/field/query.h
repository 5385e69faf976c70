// The points at which a field is evaluated.
#pragma once

#include "math/packet.h"

namespace isomarch {

// The field of an empty scene.
inline constexpr float kNothing = 1e18f;

struct Query {
  Points position;
  Floats width;    // of the footprint: finer detail may be left out
  int size;        // the lanes to compute, from the first: a whole number of vectors
  LaneSet wanted;  // of those, the ones whose results are read; a costly node need not finish the others
  // Asks the nodes that distort space for their best estimate of the distance, in place of their field.
  bool refined = false;
};

}  // namespace isomarch
