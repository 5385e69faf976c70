#include "field/compile/lathe.h"

#include <cmath>
#include <set>
#include <utility>

#include "field/compile/open_cuts.h"
#include "field/compile/tape.h"
#include "field/outline/arc_tree.h"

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

Outline with_edges_moved(const Outline& outline, const PlacedFigure& figure) {
  std::vector<Arc> arcs;
  // An edge that moves is tied to where its ends were, except where the next edge moves with it.
  std::set<std::pair<double, double>> loose_ends;
  for (const Arc& arc : outline.tree->arcs()) {
    arcs.push_back(arc);
    if (arc.turn != 0 || !figure.is_on_border(arc.from) || !figure.is_on_border(arc.to)) continue;
    for (dvec2* end : {&arcs.back().from, &arcs.back().to}) {
      if (loose_ends.erase({end->x, end->y}) == 0) loose_ends.emplace(end->x, end->y);
      *end += dvec2(figure.way);
    }
  }
  for (const auto& [x, y] : loose_ends) arcs.push_back({{x, y}, dvec2(x, y) + dvec2(figure.way)});
  return loose_ends.empty() ? outline : Outline::of(arcs);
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
  if (auto* outline = primitive_in<Outline>(profile)) {
    *outline = with_edges_moved(*outline, {outline->bounds(), lathe_from_figure, border});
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
