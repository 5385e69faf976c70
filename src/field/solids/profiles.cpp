#include "field/solids/profiles.h"

#include <algorithm>
#include <cmath>

#include "field/outline/arc_tree.h"

namespace isomarch {

Star Star::with_valleys_at(float inner_radius, int points, float radius) {
  const double angle = std::numbers::pi / points;
  const dvec2 way(std::sin(angle), std::cos(angle));
  return {points, radius, way * static_cast<double>(inner_radius), way};
}

Star Star::regular_polygon(int sides, float radius) {
  return with_valleys_at(radius * std::cos(kPi / static_cast<float>(sides)), sides, radius);
}

Bounds Star::bounds() const { return {Box::around_origin({radius, radius, Box::kEndless})}; }

Outline Outline::of(std::span<const Arc> arcs) { return {std::make_shared<const ArcTree>(arcs)}; }

Outline Outline::polygon(std::span<const vec2> corners) {
  std::vector<Arc> sides;
  sides.reserve(corners.size());
  for (size_t i = 0; i < corners.size(); i++) sides.push_back({corners[i], corners[(i + 1) % corners.size()]});
  return of(sides);
}

Bounds Outline::bounds() const { return {tree->box()}; }

}  // namespace isomarch
