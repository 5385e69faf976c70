// Filtering a pattern whose mean over an axis-aligned box has a closed form.
#pragma once

#include "texture/footprint.lanes.h"

ISOMARCH_LANES_BEGIN

// No box is narrower than this, so that it can be divided by.
inline constexpr float kLeastBoxWidth = 1e-14f;

// The mean of +1 on [0, 1) and -1 on [1, 2), repeated, over a box. Unlike a difference of two integrals, this form
// keeps its precision as the width goes to 0.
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

// The mean of box_mean(centre, widths) over a row of boxes that together have the footprint's covariance. One box
// around a slanted footprint would blur across it; one is enough where the footprint is small, round or along an axis.
template <class BoxMean>
HWY_INLINE Float mean_of_boxes(const Footprint& footprint, Mask active, const BoxMean& box_mean) {
  constexpr float kMostBoxes = 8;
  constexpr float kBoxesPerCell = 6;
  constexpr float kFlatBeyond = 24;  // in cells: under so long a footprint only the mean is left
  constexpr float kLeastSquare = kLeastBoxWidth * kLeastBoxWidth;
  const Vec2 at = xy(footprint.at);
  const Vec2 dx = xy(footprint.dx);
  const Vec2 dy = xy(footprint.dy);
  const Vec2 squares = dx * dx + dy * dy + Vec2(Float(kLeastSquare));
  const Float covariance = dx.x * dx.y + dy.x * dy.y;
  const Float longer = max(squares.x, squares.y);
  const Mask slanted = active & (square(covariance * kBoxesPerCell) > longer) & (longer < kFlatBeyond * kFlatBeyond);
  const Vec2 whole(sqrt(squares.x), sqrt(squares.y));
  if (!any(slanted)) return box_mean(at, whole);

  // The footprint is a line that runs `run` along its longer axis and `rise` along the other, with a thickness.
  const Mask along_u = squares.x > squares.y;
  const Float run = max(whole.x, whole.y);
  const Float rise = covariance / run;
  const Float thickness_squared = max(min(squares.x, squares.y) - rise * rise, kLeastSquare);
  const Float wanted = abs(rise) * min(2.0f / sqrt(thickness_squared), kBoxesPerCell);
  const Float count = select(slanted, clamp(ceil(wanted), 1.0f, kMostBoxes), 1.0f);
  const Float part = 1.0f / count;
  const Float across = sqrt(thickness_squared + square(rise * part));
  const Vec2 line = select(along_u, Vec2(run, rise), Vec2(rise, run));
  const Vec2 widths = select(count > 1.0f, select(along_u, Vec2(run * part, across), Vec2(across, run * part)), whole);
  Float sum = 0.0f;
  for (int i = 0, turns = most_turns(count, active); i < turns; i++) {
    sum += select(static_cast<float>(i) < count, box_mean(at + line * middle_of_part(i, part), widths), 0.0f);
  }
  return sum * part;
}

ISOMARCH_LANES_END
