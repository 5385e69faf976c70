#include "field/compile/lathe.h"

#include <cmath>

#include "field/compile/open_cuts.h"

namespace isomarch {
namespace {

// In the lathe's frame, x is the distance from the axis.
struct FigureOnLathe {
  Affine lathe_from_figure;
  double size;  // of the figure, on the lathe

  bool is_on_or_past_axis(const dvec3& point) const { return lathe_from_figure(point).x < 1e-6 * size; }
  // Straight toward the far side, and farther than the figure is wide.
  dvec3 way_past() const { return lathe_from_figure.inverse().linear * dvec3(-size, 0, 0); }
};

Polygon with_edges_moved(const Polygon& polygon, const FigureOnLathe& figure) {
  const vec2 way(figure.way_past());
  std::vector<vec2> corners;
  vec2 from = polygon.corners->back();
  for (const vec2& to : *polygon.corners) {
    if (figure.is_on_or_past_axis({from, 0}) && figure.is_on_or_past_axis({to, 0})) {
      corners.insert(corners.end(), {from + way, to + way});
    }
    corners.push_back(from = to);
  }
  return {std::make_shared<const std::vector<vec2>>(std::move(corners))};
}

Overhang overhang_past_axis(const Cuboid& rectangle, const FigureOnLathe& figure) {
  const vec3 way(figure.way_past());
  const int across = std::abs(way.x) > std::abs(way.y) ? 0 : 1;
  for (const float side : {-1.0f, 1.0f}) {
    dvec3 corner(0);
    corner[across] = std::copysign(rectangle.half_size[across] - rectangle.round, way[across]);
    corner[1 - across] = side * rectangle.half_size[1 - across];
    if (!figure.is_on_or_past_axis(corner)) return {};
  }
  Overhang overhang;
  (way[across] < 0 ? overhang.below : overhang.above)[across] = std::abs(way[across]);
  return overhang;
}

void move_edges(Shape& profile, const Affine& lathe_from_parent) {
  const Affine lathe_from_figure = lathe_from_parent * profile.placement.parent_from_local();
  const auto placed = [&](const auto& figure) {
    const dvec3 size = figure.bounds().box.mapped(lathe_from_figure).size();
    return FigureOnLathe{lathe_from_figure, std::max(size.x, size.y)};
  };
  if (auto* polygon = primitive_in<Polygon>(profile)) {
    *polygon = with_edges_moved(*polygon, placed(*polygon));
  } else if (const auto* rectangle = primitive_in<Cuboid>(profile)) {
    profile = lengthened(profile, overhang_past_axis(*rectangle, placed(*rectangle)));
  }
  for (Shape& child : profile.children) move_edges(child, lathe_from_figure);
}

}  // namespace

void move_edges_off_axis(Shape& shape) {
  if (const auto* revolve = modifier_in<Revolve>(shape)) {
    move_edges(shape.children.front(), {.offset = {revolve->offset, 0, 0}});
  }
}

}  // namespace isomarch
