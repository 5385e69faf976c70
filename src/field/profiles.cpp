#include "field/profiles.h"

#include <algorithm>
#include <cmath>

namespace isomarch {

Star Star::with_valleys_at(float inner_radius, int points, float radius) {
  const float angle = kPi / static_cast<float>(points);
  return {points, radius, inner_radius * vec2(std::sin(angle), std::cos(angle))};
}

Star Star::regular_polygon(int sides, float radius) {
  return with_valleys_at(radius * std::cos(kPi / static_cast<float>(sides)), sides, radius);
}

Bounds Star::bounds() const { return {Box::around_origin({radius, radius, Box::kEndless})}; }

Bounds Polygon::bounds() const {
  Box box;
  for (const vec2& corner : *corners) box = box.joined({dvec3(corner, -Box::kEndless), dvec3(corner, Box::kEndless)});
  return {box};
}

Bounds Extrude::bounds(const Bounds& profile) const {
  const Box& flat = profile.box;
  return profile.with_box({{flat.low.x, -half_height, -flat.high.y}, {flat.high.x, half_height, -flat.low.y}});
}

Bounds Revolve::bounds(const Bounds& profile) const {
  const double radius = std::max(profile.box.high.x + offset, 0.0);
  return profile.with_box({{-radius, profile.box.low.y, -radius}, {radius, profile.box.high.y, radius}});
}

}  // namespace isomarch
