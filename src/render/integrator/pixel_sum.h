// Where an integrator adds up the samples of a pixel.
#pragma once

#include "math/vector.h"

namespace isomarch {

struct PixelSum {
  dvec3 color{0};
  double alpha = 0;

  PixelSum& operator+=(const PixelSum& other) {
    color += other.color;
    alpha += other.alpha;
    return *this;
  }
};

}  // namespace isomarch
