#include "render/volume/shadow_map.lanes.h"

#include "render/sampling/bilinear.lanes.h"

ISOMARCH_LANES_BEGIN
namespace {

// Rounding moves a place by less than this share of a row or a column.
constexpr float kMapSlack = 0.02f;
constexpr auto kMapEnd = static_cast<float>(ShadowMap::kColumns);

HWY_INLINE Float within_half_turn(Float turn) { return fma(round(turn * (0.5f / kPi)), -2 * kPi, turn); }

// A straight line in the map's coordinates.
struct MapStretch {
  const ShadowMap& map;
  const MapPlace& from;
  const MapPlace& to;

  HWY_INLINE Float row_at(Float share) const {
    return row_of_turn(map, within_half_turn(fma(within_half_turn(to.turn - from.turn), share, from.turn)));
  }
  HWY_INLINE Float rows_crossed() const { return abs(within_half_turn(to.turn - from.turn)) * map.seen_rows_per_turn; }
  HWY_INLINE Float column_at(Float share) const { return mix(from.column, to.column, share); }
  HWY_INLINE Float depth_at(Float share) const { return mix(from.depth, to.depth, share); }
};

// The shadow starts a pixel behind the surface that casts it, so that the fog just before that surface is lit. Near
// the axis, where a pixel of depth is a long way along the light, it starts sooner.
HWY_INLINE Float lit_before(const ShadowMap& map, Float stop, Float depth) {
  const Float margin = clamp(0.01f * min(depth, kPi - depth), 1e-7f, map.pixel_angle);
  return saturate((stop - depth) / margin + 1.5f);
}

// Goes through the stretch a column at a time. As the map knows where between two columns an outline lies, a shadow's
// edge moves smoothly along the ray from one pixel to the next, and there are no slices.
Float walk_columns(const MapStretch& stretch, Mask active) {
  const ShadowMap& map = stretch.map;
  const Float columns = stretch.to.column - stretch.from.column;
  const Float pitch = 1.0f / clamp(max(abs(columns), stretch.rows_crossed()), 1e-3f, ShadowMap::kSpan + 1.0f);
  Float start = 0.0f;
  Float end = pitch * (1.0f - fract(select(columns < 0.0f, -stretch.from.column, stretch.from.column)));
  Float sum = 0.0f;
  for (int step = 0; step < ShadowMap::kSpan + 2 && any(active & (start < 1.0f)); step++) {
    end = min(end, 1.0f);
    const Float middle = 0.5f * (start + end);
    const Float row = stretch.row_at(middle);
    const Float column = stretch.column_at(middle);
    const Float depth = stretch.depth_at(middle);
    const Int top = clamp(to_int(row), 0, map.rows - 2);
    const Int left = clamp(to_int(column), 0, ShadowMap::kColumns - 1);
    const Float per_column = 1.0f / max(abs(columns) * (end - start), 1e-3f);
    const auto lit_in = [&](Int at) HWY_ATTR {
      const Float here = gather(map.depth.data(), at);
      const Float next = gather(map.depth.data() + 1, at);
      const Float outline = gather(map.outline.data(), at);
      const Float within = column - to_float(left);
      // Without an outline between them, both columns are on one surface.
      const Mask smooth = outline == 1.0f;
      const Float near_share = select(smooth, 1.0f, saturate(fma(outline - within, per_column, 0.5f)));
      return mix(lit_before(map, next, depth), lit_before(map, select(smooth, mix(here, next, within), here), depth),
                 near_share);
    };
    const Int at = top * ShadowMap::kStride + left;
    const Float lit = mix(lit_in(at), lit_in(at + ShadowMap::kStride), saturate(row - to_float(top)));
    sum = fma(select((column >= 0.0f) & (column <= kMapEnd), lit, 1.0f), end - start, sum);
    start = end;
    end += pitch;
  }
  return sum;
}

Float visibility_past_solids(const MapStretch& stretch, Mask active) {
  const ShadowMap& map = stretch.map;
  const Int span = clamp(to_int(stretch.column_at(0.5f) * (1.0f / ShadowMap::kSpan)), 0, ShadowMap::kSpans - 1);
  const Int at = clamp(to_int(stretch.row_at(0.5f)), 0, map.rows - 2) * ShadowMap::kSpans + span;
  // How far the stretch reaches from the middle of its span, in columns.
  const Float middle = (to_float(span) + 0.5f) * static_cast<float>(ShadowMap::kSpan);
  const Float reach = max(abs(stretch.from.column - middle), abs(stretch.to.column - middle));
  const Mask narrow = (stretch.rows_crossed() < kMapSlack) & (reach < 0.5f * ShadowMap::kSpan + kMapSlack);
  const Mask wide = (stretch.rows_crossed() < 2.0f * ShadowMap::kWideRows) & (reach < 1.5f * ShadowMap::kSpan);
  const auto bound = [&](const std::vector<float>& of_narrow, const std::vector<float>& of_wide) HWY_ATTR {
    const Float value = gather(of_narrow.data(), at);
    return any(active & !narrow) ? select(narrow, value, gather(of_wide.data(), at)) : value;
  };
  const Float deepest = max(stretch.from.depth, stretch.to.depth);
  const Float shallowest = min(stretch.from.depth, stretch.to.depth);
  const Mask on_map = (min(stretch.from.column, stretch.to.column) > -kMapSlack) &
                      (max(stretch.from.column, stretch.to.column) < kMapEnd + kMapSlack);
  const Mask lit = wide & (lit_before(map, bound(map.narrow.least, map.wide.least), deepest) == 1.0f);
  const Mask dark =
      wide & on_map & (lit_before(map, bound(map.narrow.greatest, map.wide.greatest), shallowest) == 0.0f);
  const Mask mixed = active & !(lit | dark);
  const Float plain = select(dark, Float(0.0f), 1.0f);
  return any(mixed) ? select(mixed, walk_columns(stretch, mixed), plain) : plain;
}

Float visibility_past_clouds(const MapStretch& stretch) {
  const ShadowMap& map = stretch.map;
  const Bilinear place(fma(stretch.column_at(0.5f), 1.0f / ShadowMap::kSpan, -0.5f), 0.5f * stretch.row_at(0.5f),
                       ShadowMap::kSpans, map.cloud_rows());
  const Float opacity = place.read(map.opacity.data());
  if (!any(opacity > 0.0f)) return 1.0f;
  const Float top = place.read(map.cloud_top.data());
  const Float thickness = max(place.read(map.cloud_bottom.data()) - top, 1e-20f);
  const Float travel = 0.5f * (stretch.from.travel + stretch.to.travel);
  return 1.0f - opacity * saturate((travel * opacity - top) / thickness);
}

}  // namespace

Float visibility_between(const ShadowMap& map, const MapPlace& from, const MapPlace& to, Mask active) {
  active &= (max(from.column, to.column) > kMapSlack) & (min(from.column, to.column) < kMapEnd - kMapSlack);
  if (!any(active)) return 1.0f;
  const MapStretch stretch{map, from, to};
  Float visibility = map.depth.empty() ? Float(1.0f) : visibility_past_solids(stretch, active);
  if (!map.opacity.empty()) visibility *= visibility_past_clouds(stretch);
  return select(active, visibility, 1.0f);
}

ISOMARCH_LANES_END
