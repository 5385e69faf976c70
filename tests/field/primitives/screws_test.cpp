#include "field/solids/screws.h"

#include <cmath>

#include "each_isa.h"
#include "field/random_tree.h"

namespace isomarch {
namespace {

ISOMARCH_SUITE_ON_EACH_ISA(Screws);

// Where a right-handed screw is after some turns.
dvec3 wound(double radius, double turns, double y) {
  return {radius * std::cos(radians(360 * turns)), y, -radius * std::sin(radians(360 * turns))};
}

TEST_P(Screws, AHelixIsExact) {
  RandomTrees random(7);
  // A tight spring, a steep wire, less than a turn, and a pitch at which the nearest point is hardest to find.
  for (const Helix& helix :
       {Helix{1, 0.1f, 0.3f, 0.8f}, Helix{0.3f, 0.1f, 4, 1.2f}, Helix{1, 0.1f, 1, 0.2f}, Helix{0.5f, 0.1f, 3, 5}}) {
    std::vector<dvec3> wire;
    for (int step = -3000; step <= 3000; step++) {
      const double y = helix.half_height * step / 3000.0;
      wire.push_back(wound(helix.radius, y / helix.pitch, y));
    }
    std::vector<vec3> points(is_thorough(GetParam()) ? 150 : 30);
    for (vec3& point : points) point = random.within(1.6);
    const std::vector<float> found = field_at(GetParam(), leaf(helix), points);
    for (size_t i = 0; i < points.size(); i++) {
      double least = kInfinity;
      for (const dvec3& w : wire)
        least = std::min(least, std::hypot(w.x - points[i].x, w.y - points[i].y, w.z - points[i].z));
      ASSERT_NEAR(found[i], least - helix.tube, 1e-5 + 5e-6 / least) << helix.pitch << " " << i;
    }
  }
}

// ISO 724 gives M8 x 1.25 a pitch diameter of 7.188 and a minor diameter of 6.647. At the pitch diameter, the ridge is
// half a pitch wide.
TEST_P(Screws, AThreadHasTheIsoProfile) {
  const std::pair<double, double> profile[] = {{8, 0},           {8, 1 / 16.0}, {7.188, 0.25},
                                               {6.647, 3 / 8.0}, {6.647, 0.5},  {7.188, -0.25}};
  for (const bool left_handed : {false, true}) {
    const Shape rod = leaf(Thread{4, 1.25f, 10, left_handed});
    for (const double turns : {0.0, 0.3, -2.6}) {
      const auto field = [&](double diameter, double pitches) {
        const vec3 point = wound(diameter / 2, left_handed ? -turns : turns, 1.25 * (turns + pitches));
        return field_at(GetParam(), rod, {&point, 1}).front();
      };
      for (const auto& [diameter, pitches] : profile) EXPECT_NEAR(field(diameter, pitches), 0, 3e-4);
      EXPECT_NEAR(field(10, 0), 1, 1e-5);
      // A flank leans by 30 degrees, so a step away from the axis gains half its length.
      EXPECT_NEAR(field(7.388, 0.25), 0.05, 1e-3);
    }
  }
}

// A cutter that ends flush is made longer, at one end here. Its groove must not move.
TEST_P(Screws, ATappedHoleFitsItsBolt) {
  const Shape bolt = leaf(Thread{0.5f, 0.2f, 0.4f}, {0, 0.6, 0});
  const Shape nut = joined(Csg::Kind::subtract, 0, {leaf(Cuboid{vec3(1)}), bolt});
  RandomTrees random(8);
  std::vector<vec3> points(300);
  for (vec3& point : points)
    point = wound(random.between(0.38, 0.52), random.between(0, 1), random.between(0.35, 0.85));
  const std::vector<float> in_bolt = field_at(GetParam(), bolt, points);
  const std::vector<float> in_nut = field_at(GetParam(), nut, points);
  for (size_t i = 0; i < points.size(); i++) ASSERT_NEAR(in_nut[i], -in_bolt[i], 1e-5);
  EXPECT_GT(distance_to(GetParam(), nut, {0, 1, 0}), 0.3);
}

}  // namespace
}  // namespace isomarch
