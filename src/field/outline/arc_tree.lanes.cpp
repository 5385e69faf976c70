#include "field/outline/arc_tree.lanes.h"

#include <array>

#include "field/outline/arc_tree.h"

ISOMARCH_LANES_BEGIN
namespace {

// A ChordFrame in each lane.
struct ArcLanes {
  Vec2 from, along;
  Float to_y, half_length, curvature, cosine;
};

struct ArcReading {
  Float squared_distance;
  Mask crossed;  // by the ray from the point toward +x
};

// offset_from (arc.h) measures in the same way, for one point. `straight` only saves work, where every arc is a line.
// Each sum of products is an explicit fma, so that the result is the same to the last bit wherever this is inlined.
HWY_INLINE ArcReading read_arc(const ArcLanes& arc, bool straight, const Vec2& p) {
  const Vec2 from_start = p - arc.from;
  const Float x = dot(from_start, arc.along) - arc.half_length;
  const Float y = dot(from_start, {-arc.along.y, arc.along.x});
  const Float beyond = abs(x) - arc.half_length;
  const Mask ends_above = p.y < arc.to_y;
  const Mask level = (p.y < arc.from.y) ^ ends_above;
  if (straight) return {fma(y, y, square(max(beyond, 0.0f))), level & ((y < 0.0f) ^ ends_above)};

  const Float k = arc.curvature;
  // This is negative within the circle that has the chord as its diameter.
  const Float power = fma(y, y, beyond * (abs(x) + arc.half_length));
  const Float rise = 2.0f * y * arc.cosine;
  const Float radii = length(Vec2(k * x, fma(-k, y, arc.cosine)));
  const Mask beside = (fma(beyond, arc.cosine, k * y * arc.half_length) < 0.0f) & is_finite(radii);
  return {select(beside, square(fma(-k, power, rise) / (1.0f + radii)), fma(y, y, square(beyond))),
          level & ((rise < k * min(power, 0.0f)) ^ ends_above)};
}

// The square of the distance, with its sign, for points that are all in one cell. They take its arcs one by one.
HWY_INLINE Float square_together(const ArcTree& tree, const ArcTree::Cell& cell, const Vec2& p) {
  Float nearest = kInfinity;
  Mask inside = every_lane(cell.odd);
  for (const double height : cell.flips) inside = inside ^ (p.y < static_cast<Real>(height));
  for (const uint32_t index : cell.arcs) {
    const ChordFrame<Real>& arc = tree.frames<Real>()[index];
    const ArcReading reading =
        read_arc({arc.from, arc.along, arc.to_y, arc.half_length, arc.curvature, arc.cosine}, arc.curvature == 0, p);
    nearest = min(nearest, reading.squared_distance);
    inside = inside ^ reading.crossed;
  }
  return select(inside, -nearest, nearest);
}

// The same for one point, with an arc in each lane.
HWY_INLINE Real square_alone(const ArcTree& tree, const ArcTree::Cell& cell, Real x, Real y) {
#ifndef ISOMARCH_PRECISE
  if (!cell.columns.empty()) {
    const auto arcs = static_cast<int>(cell.arcs.size());
    Float nearest = kInfinity;
    int crossings = cell.odd ? 1 : 0;
    for (const double height : cell.flips) crossings += y < static_cast<float>(height) ? 1 : 0;
    for (int first = 0; first < arcs; first += kLanes) {
      const auto column = [&](int index) HWY_ATTR { return load(&cell.columns[index * arcs + first]); };
      const ArcReading reading = read_arc(
          {{column(0), column(1)}, {column(2), column(3)}, column(4), column(5), column(6), column(7)}, false, {x, y});
      const Mask listed = first_lanes(arcs - first);
      nearest = min(nearest, select(listed, reading.squared_distance, kInfinity));
      crossings += count(reading.crossed & listed);
    }
    return -greatest_lane(-nearest) * static_cast<float>(1 - 2 * (crossings & 1));
  }
#endif
  return hn::GetLane(square_together(tree, cell, {x, y}).raw);
}

}  // namespace

void evaluate(const ArcTree& tree, const Query& query, Floats& out) {
  const Floats& x = query.position.x;
  const Floats& y = query.position.y;
  LaneSet scattered = 0;
  for (int i = 0; i < query.size; i += kLanes) {
    const Vec2 p(load(x, i), load(y, i));
    Float found = 0.0f;
    LaneSet rest = query.wanted & whole_vector(i);
    if (tree.is_small() && rest != 0) {
      found = square_together(tree, tree.whole(), p);
      rest = 0;
    }
    // Where the figure is large in the picture, most of a vector's points share a cell.
    while (rest != 0) {
      const int lane = std::countr_zero(rest);
      const ArcTree::Cell& cell = tree.leaf_at(x[lane], y[lane]);
      const Mask within = (p.x >= cell.low.x) & (p.x < cell.high.x) & (p.y >= cell.low.y) & (p.y < cell.high.y);
      if (2 * std::popcount(lanes_of(within, i) & rest) <= kLanes) break;
      found = select(within, square_together(tree, cell, p), found);
      rest &= ~lanes_of(within, i);
    }
    store(found, out, i);
    scattered |= rest;
  }

  // All the cells are found first, so that the processor can wait for several of them at once.
  std::array<const ArcTree::Cell*, kPacketSize> cells;
  for (LaneSet rest = scattered; rest != 0; rest &= rest - 1) {
    const int lane = std::countr_zero(rest);
    cells[lane] = &tree.leaf_at(x[lane], y[lane]);
  }
  for (LaneSet rest = scattered; rest != 0; rest &= rest - 1) {
    const int lane = std::countr_zero(rest);
    out[lane] = square_alone(tree, *cells[lane], x[lane], y[lane]);
  }
  for (int i = 0; i < query.size; i += kLanes) store(copysign(sqrt(abs(load(out, i))), load(out, i)), out, i);
}

ISOMARCH_LANES_END
