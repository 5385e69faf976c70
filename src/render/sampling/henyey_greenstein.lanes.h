// The phase function of Henyey and Greenstein (1941).
#pragma once

#include "math/lanes.h"

ISOMARCH_LANES_BEGIN

// The pdf, over solid angle, of light turning through an angle with this cosine. `g` is the mean of that cosine.
HWY_INLINE Float henyey_greenstein(Float cosine, float g) {
  const Float base = fma(clamp(cosine, -1.0f, 1.0f), -2 * g, 1 + g * g);
  return (1 - g * g) / (4 * kPi) / (base * sqrt(base));
}

ISOMARCH_LANES_END
