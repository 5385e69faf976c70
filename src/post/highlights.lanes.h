// Anti-aliasing of edges that are far above white. The exact mean of a pixel is white as soon as such an edge touches
// it, so the edge is a staircase. The cure is to average the light as it will be shown, and to map that mean back
// (Karis 2014).
#pragma once

#include "image/frame.h"
#include "math/lanes.h"

ISOMARCH_LANES_BEGIN

// Leaves light up to white as it is. Above white, `clamp` shows no more, and the other tone maps ever less.
HWY_INLINE Float compress_highlight(Float light, Tonemap tonemap) {
  return tonemap == Tonemap::clamp ? min(light, 1.0f) : select(light > 1.0f, 2.0f - 1.0f / max(light, 1.0f), light);
}

// The light that compresses to `compressed`, which is a mean over a pixel whose exact mean is `exact`. Where all of
// the pixel is as bright as can be shown, that is the exact mean.
HWY_INLINE Float expand_highlight(Float compressed, Float exact, Tonemap tonemap) {
  constexpr float kRounding = 1e-4f;
  const float brightest = tonemap == Tonemap::clamp ? 1 : 2;
  const Float light = select(compressed > 1.0f, 1.0f / max(2.0f - compressed, kRounding), compressed);
  return select(compressed > brightest - kRounding, exact, min(light, exact));
}

// A colour without its alpha, by which it was multiplied.
HWY_INLINE Float straight_color(Float color, Float alpha) {
  return select(alpha > 0.0f, color / max(alpha, 1e-6f), 0.0f);
}

ISOMARCH_LANES_END
