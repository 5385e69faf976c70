#include "field/compile/lathe.h"

#include <cmath>

#include "field/compile/open_cuts.h"
#include "field/compile/tape.h"

namespace isomarch {
namespace {

// A line in the lathe's frame, in which x is the distance from the axis. Edges that lie on it or past it move out.
struct Border {
  dvec3 outward;
  double level;   // of the line, along `outward`
  double length;  // of the move; 0 for the size of each figure
};

struct PlacedFigure {
  PlacedFigure(const Bounds& bounds, const Affine& lathe_from_figure, const Border& border)
      : lathe_from_figure(lathe_from_figure), border(border) {
    const dvec3 sides = bounds.box.mapped(lathe_from_figure).size();
    size = std::max(sides.x, sides.y);
    way = lathe_from_figure.inverse().linear * (border.outward * (border.length > 0 ? border.length : size));
  }

  bool is_on_border(const vec2& point) const {
    return glm::dot(lathe_from_figure({point, 0}), border.outward) > border.level - 1e-6 * size;
  }

  Affine lathe_from_figure;
  Border border;
  double size;  // on the lathe
  vec2 way;     // the move, in the figure's frame
};

Polygon with_edges_moved(const Polygon& polygon, const PlacedFigure& figure) {
  const std::vector<vec2>& old = *polygon.corners;
  std::vector<vec2> corners;
  for (size_t i = 0; i < old.size(); i++) {
    const bool here = figure.is_on_border(old[i]);
    const bool last_edge_moves = here && figure.is_on_border(old[(i + old.size() - 1) % old.size()]);
    const bool next_edge_moves = here && figure.is_on_border(old[(i + 1) % old.size()]);
    if (!last_edge_moves) corners.push_back(old[i]);
    if (last_edge_moves || next_edge_moves) corners.push_back(old[i] + figure.way);
    if (last_edge_moves && !next_edge_moves) corners.push_back(old[i]);
  }
  return {std::make_shared<const std::vector<vec2>>(std::move(corners))};
}

Overhang overhang_past_border(const Cuboid& rectangle, const PlacedFigure& figure) {
  const vec2 way = figure.way;
  const int across = std::abs(way.x) > std::abs(way.y) ? 0 : 1;
  for (const float side : {-1.0f, 1.0f}) {
    vec2 corner;
    corner[across] = std::copysign(rectangle.half_size[across] - rectangle.round, way[across]);
    corner[1 - across] = side * rectangle.half_size[1 - across];
    if (!figure.is_on_border(corner)) return {};
  }
  Overhang overhang;
  (way[across] < 0 ? overhang.below : overhang.above)[across] = std::abs(way[across]);
  return overhang;
}

void move_edges(Shape& profile, const Affine& lathe_from_parent, const Border& border) {
  const Affine lathe_from_figure = lathe_from_parent * profile.placement.parent_from_local();
  if (auto* polygon = primitive_in<Polygon>(profile)) {
    *polygon = with_edges_moved(*polygon, {polygon->bounds(), lathe_from_figure, border});
  } else if (const auto* rectangle = primitive_in<Cuboid>(profile)) {
    profile = lengthened(profile, overhang_past_border(*rectangle, {rectangle->bounds(), lathe_from_figure, border}));
  }
  for (Shape& child : profile.children) move_edges(child, lathe_from_figure, border);
}

}  // namespace

void move_edges_off_axis(Shape& shape) {
  if (const auto* revolve = modifier_in<Revolve>(shape)) {
    move_edges(shape.children.front(), {.offset = {revolve->offset, 0, 0}}, {{-1, 0, 0}, 0, 0});
  }
}

void move_flat_ends(Shape& profile, const Overhang& overhang) {
  const Box box = bounds_of(profile).box;
  if (overhang.below.y > 0) move_edges(profile, {}, {{0, -1, 0}, -box.low.y, overhang.below.y});
  if (overhang.above.y > 0) move_edges(profile, {}, {{0, 1, 0}, box.high.y, overhang.above.y});
}

}  // namespace isomarch
