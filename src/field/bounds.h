// What a node promises about its field f. Stepping, pruning and the default camera rest on these promises alone.
#pragma once

#include "math/box.h"

namespace isomarch {

struct Bounds {
  // The solid lies inside.
  Box box;
  // f changes by at most this much per unit length, so a step of f / lipschitz crosses no surface.
  double lipschitz = 1;
  // Outside the box, f is at least this share of the distance to the box.
  double rise = 1;
  // f may fall short of the true distance by up to this factor near the surface, as under an uneven scale.
  // Above 1, hits and shadows use a slower, better estimate.
  double shortfall = 1;
  // The surface has detail at every scale, so a ray stays where it came within tolerance, and does not go on to 0.
  bool rough = false;
};

}  // namespace isomarch
