// The sRGB curve of math/color.h, on lanes. What lies outside 0..1 is clamped.
#pragma once

#include "math/elementary.lanes.h"
#include "math/vector.lanes.h"

ISOMARCH_LANES_BEGIN

HWY_INLINE Float srgb_from_linear(Float linear) {
  const Float x = saturate(linear);
  return select(x <= 0.0031308f, 12.92f * x, fma(1.055f, pow(x, 1 / 2.4f), -0.055f));
}

HWY_INLINE Float linear_from_srgb(Float encoded) {
  const Float x = saturate(encoded);
  return select(x <= 0.04045f, x * (1 / 12.92f), pow((x + 0.055f) * (1 / 1.055f), 2.4f));
}

HWY_INLINE Vec3 srgb_from_linear(const Vec3& linear) {
  return {srgb_from_linear(linear.x), srgb_from_linear(linear.y), srgb_from_linear(linear.z)};
}

ISOMARCH_LANES_END
