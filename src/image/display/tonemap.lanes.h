// The tone mapping operators, which compress high-dynamic-range light into the range of a display.
#pragma once

#include "image/frame.h"
#include "math/elementary.lanes.h"
#include "math/vector.lanes.h"

ISOMARCH_LANES_BEGIN

HWY_INLINE Float reinhard(Float x) { return x / (1.0f + x); }

HWY_INLINE Float aces_curve(Float x) {
  return fma(x, x + 0.0245786f, -0.000090537f) / fma(x, fma(x, 0.983729f, 0.432951f), 0.238081f);
}

// Stephen Hill's fit of the ACES 1 rendering and sRGB output transforms. The gain keeps middle grey near its level.
inline Vec3 aces(const Vec3& color) {
  constexpr float kGain = 1 / 0.6f;
  const mat3 working_from_srgb(0.59719f, 0.07600f, 0.02840f, 0.35458f, 0.90834f, 0.13383f, 0.04823f, 0.01566f,
                               0.83777f);
  const mat3 srgb_from_working(1.60475f, -0.10208f, -0.00327f, -0.53108f, 1.10813f, -0.07276f, -0.07367f, -0.00605f,
                               1.07602f);
  const Vec3 working = transform(working_from_srgb, color * kGain);
  return transform(srgb_from_working, Vec3(aces_curve(working.x), aces_curve(working.y), aces_curve(working.z)));
}

HWY_INLINE Float agx_curve(Float linear) {
  constexpr float kLowestStop = -12.47393f;
  constexpr float kHighestStop = 4.026069f;
  const Float x = saturate((log2(linear) - kLowestStop) * (1 / (kHighestStop - kLowestStop)));
  Float sum = 15.5f;
  for (const float coefficient : {-40.14f, 31.96f, -6.868f, 0.4298f, 0.1191f, -0.00232f})
    sum = fma(sum, x, coefficient);
  return sum;
}

// Troy Sobotka's AgX, with Benjamin Wrensch's polynomial for its curve, whose result is meant for a gamma of 2.2.
inline Vec3 agx(const Vec3& color) {
  const mat3 inset(0.84247906f, 0.04232824f, 0.04237565f, 0.0784336f, 0.87846864f, 0.0784336f, 0.07922375f, 0.07916613f,
                   0.87914297f);
  const mat3 outset(1.19687901f, -0.05289685f, -0.05297164f, -0.09802088f, 1.15190313f, -0.09804345f, -0.09902974f,
                    -0.09896118f, 1.15107367f);
  const Vec3 inner = transform(inset, color);
  const Vec3 shown = transform(outset, Vec3(agx_curve(inner.x), agx_curve(inner.y), agx_curve(inner.z)));
  return {pow(shown.x, 2.2f), pow(shown.y, 2.2f), pow(shown.z, 2.2f)};
}

// From light in 0..1e18 to the display's linear light, which may stray outside 0..1.
HWY_INLINE Vec3 tone_mapped(const Vec3& color, Tonemap tonemap) {
  switch (tonemap) {
    case Tonemap::clamp: break;
    case Tonemap::reinhard: return {reinhard(color.x), reinhard(color.y), reinhard(color.z)};
    case Tonemap::aces: return aces(color);
    case Tonemap::agx: return agx(color);
  }
  return color;
}

ISOMARCH_LANES_END
