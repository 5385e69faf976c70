// Where in a pixel its samples go.
#pragma once

#include <vector>

#include "math/vector.h"

namespace isomarch {

// Offsets from the pixel's top left corner, in 0..1. Their mean is the centre.
using SamplePattern = std::vector<vec2>;

// A rank-1 lattice: one sample in each of `count` rows and of `count` columns, as far from each other as can be.
SamplePattern sample_pattern(int count);

}  // namespace isomarch
