// Analytic box filtering, for patterns whose mean over an axis-aligned box has a closed form.
#pragma once

#include "texture/filter/footprint.lanes.h"

ISOMARCH_LANES_BEGIN

// No box is narrower than this, so that it can be divided by.
inline constexpr float kLeastBoxWidth = 1e-14f;

// Box-filters a square wave that is +1 on [0, 1) and -1 on [1, 2). The box has its centre at x. Unlike the usual
// difference of two integrals, this form keeps its precision as the width goes to 0.
HWY_INLINE Float square_wave(Float x, Float width) {
  const auto triangle = [](Float position, Float nudge) HWY_ATTR {
    const Float edge = round(position);
    return float_from_bits(float_bits((position - edge) + nudge) ^ (to_int(edge) << 31));
  };
  const Float half = 0.5f * width;
  const Float reach = triangle(half, 0.0f);
  // The nudge gives a point on an edge to the cell that starts there.
  return clamp(triangle(x, kLeastBoxWidth), -abs(reach), abs(reach)) / copysign(half, reach);
}

// The length that a box shares with an interval, when the box's centre lies `depth` inside the interval's nearer end.
HWY_INLINE Float overlap(Float depth, Float width, Float interval) {
  return clamp(fma(0.5f, width, depth), 0.0f, min(width, interval));
}

// Returns the fraction of a box that is covered by bars of the given thickness, centred on the integers.
HWY_INLINE Float bars(Float x, Float width, float thickness) {
  // Whole periods hold one bar each. What is left of the box meets at most two.
  const Float periods = floor(width);
  const Float rest = width - periods;
  const Float centre = fma(0.5f, periods, x);
  const Float distance = abs(centre - round(centre));
  const Float nearer = overlap(0.5f * thickness - distance, rest, thickness);
  const Float farther = overlap(distance - (1 - 0.5f * thickness), rest, thickness);
  return fma(periods, thickness, nearer + farther) / width;
}

// Box-filters the ramp saturate(x / run). A run of 0 gives a step.
HWY_INLINE Float rise(Float x, Float width, float run) {
  // The ramp is itself a step under a box filter of width `run`. Convolution commutes, so take the wider of the two
  // boxes as the ramp, and round its corners with the narrower.
  const Float wider = max(max(width, run), kLeastBoxWidth);
  const Float t = (x - 0.5f * run + kLeastBoxWidth) / wider + 0.5f;
  const Float soft = max(min(width, run) / wider, kLeastBoxWidth);
  const auto corner = [&](Float distance) HWY_ATTR { return square(max(0.5f * soft - abs(distance), 0.0f)); };
  return saturate(t) + (corner(t) - corner(t - 1.0f)) / (2.0f * soft);
}

// Filters a pattern over a footprint. box_mean(centre, widths) must return the pattern's mean over an axis-aligned box.
// A single box around a slanted footprint would blur too much across it, so this averages a row of boxes that together
// have the footprint's covariance. One box is enough where the footprint is small, round or axis-aligned.
template <class BoxMean>
HWY_INLINE auto mean_of_boxes(const Footprint& footprint, Mask active, const BoxMean& box_mean) {
  constexpr float kUsualBoxes = 8;
  constexpr float kMostBoxes = 16;
  constexpr float kBoxesPerCell = 6;
  // A footprint longer than this many cells gets a single box. At that length each box of the row would span a whole
  // period, so the switch leaves no visible edge.
  constexpr float kFlatBeyond = 2 * kMostBoxes;
  constexpr float kLeastSquare = kLeastBoxWidth * kLeastBoxWidth;
  const Vec2 at = xy(footprint.at);
  const Vec2 dx = xy(footprint.dx);
  const Vec2 dy = xy(footprint.dy);
  // Measure the footprint's covariance: `squares` is the diagonal of the matrix, and `covariance` the other entry.
  const Vec2 squares = dx * dx + dy * dy + Vec2(Float(kLeastSquare));
  const Float covariance = dx.x * dx.y + dy.x * dy.y;
  const Float longer = max(squares.x, squares.y);
  const Mask slanted = active & (square(covariance * kBoxesPerCell) > longer) & (longer < kFlatBeyond * kFlatBeyond);
  const Vec2 whole(sqrt(squares.x), sqrt(squares.y));
  if (!any(slanted)) return box_mean(at, whole);

  // Model the footprint as a thick line segment. It extends by `run` along whichever of u and v it is longer in, and by
  // `climb` along the other.
  const Mask along_u = squares.x > squares.y;
  const Float run = max(whole.x, whole.y);
  const Float climb = covariance / run;
  const Float thickness_squared = max(min(squares.x, squares.y) - climb * climb, kLeastSquare);
  // Cut the segment into `count` equal parts, and give each an axis-aligned box.
  const Float wanted = abs(climb) * min(2.0f / sqrt(thickness_squared), kBoxesPerCell);
  const Float count = select(slanted, ceil(clamp(wanted, 1.0f, clamp(1.5f * run, kUsualBoxes, kMostBoxes))), 1.0f);
  const Float part = 1.0f / count;
  const Float across = sqrt(thickness_squared + square(climb * part));
  const Vec2 line = select(along_u, Vec2(run, climb), Vec2(climb, run));
  const Vec2 widths = select(count > 1.0f, select(along_u, Vec2(run * part, across), Vec2(across, run * part)), whole);
  using Value = decltype(box_mean(at, whole));
  const Value zero(Float(0.0f));
  Value sum = zero;
  for (int i = 0, turns = most_turns(count, active); i < turns; i++) {
    sum += select(static_cast<float>(i) < count, box_mean(at + line * middle_of_part(i, part), widths), zero);
  }
  return sum * part;
}

ISOMARCH_LANES_END
