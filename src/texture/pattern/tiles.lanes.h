// The patterns that tile the plane, each as its mean over an axis-aligned box.
#pragma once

#include "math/hash.lanes.h"
#include "texture/filter/boxes.lanes.h"
#include "texture/pattern/patterns.h"

ISOMARCH_LANES_BEGIN

// A flat face may lie exactly on a cell boundary of a solid pattern. Its points count as this far, in cells, below the
// surface.
inline constexpr float kInsideFace = 1 / 512.0f;

HWY_INLINE Vec3 on_ground(const ColorPair& colors, Float figure) {
  return mix(Vec3(colors[1]), Vec3(colors[0]), figure);
}

// Each cover() returns the fraction of the box that the foreground covers.
HWY_INLINE Float cover(const Checker& /*checker*/, const Vec2& at, const Vec2& widths) {
  return fma(0.5f * square_wave(at.x, widths.x), square_wave(at.y, widths.y), 0.5f);
}

// The cell just below the uv square from (0, 0) to (1, 1) is even, so that a floor looks the same as with the planar
// checker.
HWY_INLINE Float solid_checker_cover(const Vec3& at, const Vec3& widths) {
  return fma(0.5f * square_wave(at.x, widths.x) * square_wave(at.y, widths.y), square_wave(-at.z, widths.z), 0.5f);
}

HWY_INLINE Float cover(const Stripes& stripes, const Vec2& at, const Vec2& widths) {
  return bars(at.x - 0.5f * stripes.width, widths.x, stripes.width);
}

HWY_INLINE Float cover(const GridLines& grid, const Vec2& at, const Vec2& widths) {
  return 1.0f - (1.0f - bars(at.x, widths.x, grid.width)) * (1.0f - bars(at.y, widths.y, grid.width));
}

// This treats the dot's rim as a straight edge, so it is accurate only for a box much smaller than the dot.
HWY_INLINE Float cover(const Dots& dots, const Vec2& at, const Vec2& widths) {
  const Vec2 out = at - floor(at) - Vec2(Float(0.5f));
  const Float distance = length(out);
  const Float across = max(length(out * widths) / max(distance, 1e-9f), min(widths.x, widths.y));
  return overlap(dots.radius - distance, across, 2 * dots.radius) / across;
}

inline Vec3 brick_color(const Bricks& bricks, const Vec2& at, const Vec2& widths) {
  const Float row = at.y * (1 / bricks.height);
  const Float rows = widths.y * (1 / bricks.height);
  // Even rows and odd rows are each a product of bars along u and bars along v.
  const float thickness = 0.5f * (1 - bricks.mortar / bricks.height);
  const auto every_second_row = [&](float first, float shift) HWY_ATTR {
    return bars(0.5f * (row - (first + 0.5f)), 0.5f * rows, thickness) *
           (1.0f - bars(at.x - shift, widths.x, bricks.mortar));
  };
  const Float brick = saturate(every_second_row(0, 0) + every_second_row(1, bricks.stagger));
  if (bricks.variation == 0) return on_ground(bricks.colors, brick);

  // A brick's own shade gives way to the mean shade as the box reaches into its neighbours.
  const Float along = at.x - 2.0f * bricks.stagger * fract(0.5f * floor(row));
  const auto own = [](Float x, Float width) HWY_ATTR { return saturate((1.0f - abs(2.0f * fract(x) - 1.0f)) / width); };
  const Float chance = unit_float(hash(to_int(floor(along)), to_int(floor(row)), bricks.seed)) - 0.5f;
  const Float darker = bricks.variation * fma(chance, own(along, widths.x) * own(row, rows), 0.5f);
  return on_ground(bricks.colors, brick) - Vec3(bricks.colors[0]) * (brick * darker);
}

HWY_INLINE Vec3 gradient_color(const Gradient& gradient, const Vec2& at, const Vec2& widths) {
  const Float amount =
      gradient.form == Gradient::Form::linear ? rise(at.x, widths.x, 1) : rise(length(at), min(widths.x, widths.y), 1);
  return mix(Vec3(gradient.colors[0]), Vec3(gradient.colors[1]), amount);
}

// Returns the filtered colour of a pattern for which is_tiled() holds. The caller's `average` chooses the boxes: it is
// given a function box_mean(centre, widths), and returns the mean of its results.
template <class Average>
HWY_INLINE Vec3 tiled_color(const Pattern& pattern, const Average& average) {
  const auto two_colors = [&](const auto& tiles) HWY_ATTR {
    return on_ground(tiles.colors,
                     average([&](const Vec2& at, const Vec2& widths) HWY_ATTR { return cover(tiles, at, widths); }));
  };
  if (const auto* checker = std::get_if<Checker>(&pattern)) return two_colors(*checker);
  if (const auto* stripes = std::get_if<Stripes>(&pattern)) return two_colors(*stripes);
  if (const auto* grid = std::get_if<GridLines>(&pattern)) return two_colors(*grid);
  if (const auto* dots = std::get_if<Dots>(&pattern)) return two_colors(*dots);
  const auto& bricks = std::get<Bricks>(pattern);
  return average([&](const Vec2& at, const Vec2& widths) HWY_ATTR { return brick_color(bricks, at, widths); });
}

// Returns a colour ramp's mean over an interval of the given width around `input`.
inline Vec3 ramp_color(const std::vector<Ramp::Stop>& stops, Float input, Float width) {
  Vec3 color = stops.front().color;
  for (size_t i = 1; i < stops.size(); i++) {
    const Float share = rise(input - stops[i - 1].at, width, stops[i].at - stops[i - 1].at);
    color = fma(Vec3(stops[i].color - stops[i - 1].color), share, color);
  }
  return color;
}

// The same with no filter, for a ramp that is not steep.
HWY_INLINE Vec3 ramp_color(const std::vector<Ramp::Stop>& stops, Float input) {
  Vec3 color = stops.front().color;
  for (size_t i = 1; i < stops.size(); i++) {
    const float per_run = 1 / std::max(stops[i].at - stops[i - 1].at, kLeastBoxWidth);
    color = fma(Vec3(stops[i].color - stops[i - 1].color), saturate((input - stops[i - 1].at) * per_run), color);
  }
  return color;
}

ISOMARCH_LANES_END
