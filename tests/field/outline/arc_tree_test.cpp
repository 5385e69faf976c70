// Outlines of many arcs, against a plain loop over all of them.
#include "field/outline/arc_tree.h"

#include <cmath>

#include "each_isa.h"
#include "field/random_tree.h"

namespace isomarch {
namespace {

ISOMARCH_SUITE_ON_EACH_ISA(Outlines);

double distance_to_polygon(std::span<const vec2> corners, const dvec2& p) {
  double nearest = kInfinity;
  bool inside = false;
  dvec2 a = corners.back();
  for (const dvec2 b : corners) {
    const double share = a == b ? 0 : std::clamp(glm::dot(p - a, b - a) / glm::dot(b - a, b - a), 0.0, 1.0);
    nearest = std::min(nearest, glm::distance(p, glm::mix(a, b, share)));
    inside ^= (a.y > p.y) != (b.y > p.y) && p.x < a.x + (b.x - a.x) * (p.y - a.y) / (b.y - a.y);
    a = b;
  }
  return inside ? -nearest : nearest;
}

// A random walk crosses itself everywhere. On a grid, its corners are level with each other and with the points.
TEST_P(Outlines, OfATangledPolygonAreExact) {
  RandomTrees random(3);
  for (const bool on_grid : {false, true}) {
    const auto snapped = [&](const dvec3& p) { return vec3(on_grid ? glm::round(p * 16.0) / 16.0 : p); };
    std::vector<vec2> corners{vec2(0)};
    while (corners.size() < 300) corners.emplace_back(snapped(dvec3(0.97f * corners.back(), 0) + random.within(0.2)));
    std::vector<vec3> points;
    for (const double reach : {0.7, 3.0, 1e4}) {
      for (int i = 0; i < 300; i++) points.push_back(snapped(random.within(reach)));
    }
    const std::vector<float> found = field_at(GetParam(), leaf(polygon(corners)), points);
    for (size_t i = 0; i < points.size(); i++) {
      ASSERT_NEAR(found[i], distance_to_polygon(corners, points[i]), 1e-6 * (1 + glm::length(points[i]))) << i;
    }
  }
}

// Two circles about the origin, each of many arcs, and both counter-clockwise.
Shape washer() {
  std::vector<Arc> arcs;
  for (const auto& [radius, count] : {std::pair(1.0, 37), std::pair(0.5, 3)}) {
    const double turn = 2 * std::numbers::pi / count;
    for (int i = 0; i < count; i++) {
      arcs.push_back({turned({radius, 0}, 0.3 + turn * i), turned({radius, 0}, 0.3 + turn * ((i + 1) % count)), turn});
    }
  }
  return leaf(Outline::of(arcs));
}

TEST_P(Outlines, OfArcsAreExact) {
  RandomTrees random(4);
  std::vector<vec3> points{vec3(0)};
  while (points.size() < 2000) points.emplace_back(random.within(1.5) * dvec3(1, 1, 0));
  const std::vector<float> found = field_at(GetParam(), washer(), points);
  for (size_t i = 0; i < points.size(); i++)
    ASSERT_NEAR(found[i], std::abs(glm::length(points[i]) - 0.75) - 0.25, 1e-6) << i;
}

// Points that share a cell are measured by other code than those that do not.
TEST_P(Outlines, DoNotDependOnTheOtherLanes) {
  RandomTrees random(5);
  std::vector<vec3> scattered;
  std::vector<vec3> together;
  for (int i = 0; i < 200; i++) {
    scattered.emplace_back(random.within(1.2));
    together.insert(together.end(), kPacketSize, scattered.back());
  }
  const std::vector<float> alone = field_at(GetParam(), washer(), scattered);
  const std::vector<float> in_company = field_at(GetParam(), washer(), together);
  for (size_t i = 0; i < alone.size(); i++) ASSERT_EQ(alone[i], in_company[i * kPacketSize]) << i;
}

TEST(ArcTrees, ListFewOfManyArcsNearTheOutline) {
  std::vector<vec2> corners;
  corners.reserve(5000);
  for (int i = 0; i < 5000; i++) corners.emplace_back(turned({1, 0}, i * 2 * std::numbers::pi / 5000));
  const Outline outline = polygon(corners);
  for (const double radius : {0.99, 1.0, 1.01}) {
    const dvec2 p = turned({radius, 0}, 0.7);
    EXPECT_LE(outline.tree->leaf_at(p.x, p.y).arcs.size(), 20U);
  }
}

}  // namespace
}  // namespace isomarch
