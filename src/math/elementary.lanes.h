// Trigonometry, logarithms and powers on lanes, to a few units in the last place.
#pragma once

#include "math/lanes.h"
#include "math/vector.h"
// Highway's mathematics needs its core first.
#include <hwy/contrib/math/math-inl.h>

ISOMARCH_LANES_BEGIN

// Highway's sine and cosine are valid only up to 39,000 radians, so larger angles are first reduced modulo 2 pi.
HWY_INLINE Float within_trig_range(Float x) {
  return select(abs(x) < 39000.0f, x, fract(x * (0.5f / kPi)) * (2 * kPi));
}
inline Float sin(Float x) { return hn::Sin(FloatTag(), within_trig_range(x).raw); }
inline Float cos(Float x) { return hn::Cos(FloatTag(), within_trig_range(x).raw); }
inline Float acos(Float x) { return hn::Acos(FloatTag(), clamp(x, -1.0f, 1.0f).raw); }
inline Float atan(Float x) { return hn::Atan(FloatTag(), x.raw); }

// In -pi..pi; 0 at the origin.
inline Float atan2(Float y, Float x) {
  const Float ax = abs(x);
  const Float ay = abs(y);
  const Float octant = atan(min(ax, ay) / max(max(ax, ay), 1e-37f));
  const Float quadrant = select(ay > ax, 0.5f * kPi - octant, octant);
  return copysign(select(x < 0.0f, kPi - quadrant, quadrant), y);
}

// Always finite: exp saturates near 1e38, and log takes anything below 1e-37 as 1e-37.
inline Float exp(Float x) { return hn::Exp(FloatTag(), clamp(x, -110.0f, 88.0f).raw); }
inline Float log(Float x) { return hn::Log(FloatTag(), clamp(x, 1e-37f, 3e38f).raw); }
HWY_INLINE Float exp2(Float x) { return exp(x * std::numbers::ln2_v<float>); }
HWY_INLINE Float log2(Float x) { return log(x) * std::numbers::log2e_v<float>; }

// 0 for a base of 0 or less.
HWY_INLINE Float pow(Float base, Float exponent) { return select(base > 0.0f, exp(exponent * log(base)), 0.0f); }

ISOMARCH_LANES_END
