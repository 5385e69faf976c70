// The points at which a field is evaluated.
#pragma once

#include "math/packet.h"

namespace isomarch {

// The field of an empty scene.
inline constexpr float kNothing = 1e18f;

struct Query {
  Points position;
  Floats width;    // the width of the pixel's footprint; finer detail may be left out
  int size;        // how many lanes to compute, starting at lane 0; a multiple of the SIMD width
  LaneSet wanted;  // the lanes whose results will be read; a costly node need not finish the others
  // Asks the nodes that distort space for their best estimate of the distance, in place of their field.
  bool refined = false;
};

}  // namespace isomarch
