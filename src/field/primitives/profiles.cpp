#include "field/primitives/profiles.h"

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

}  // namespace isomarch
