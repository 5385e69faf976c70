#include "field/tube/tube.h"

#include <cmath>

#include "each_isa.h"
#include "field/random_tree.h"

namespace isomarch {
namespace {

using glm::dvec4;

ISOMARCH_SUITE_ON_EACH_ISA(Tubes);

std::vector<vec3> cloud_of_points(int count, double reach) {
  RandomTrees random(6);
  std::vector<vec3> points(count);
  for (vec3& point : points) point = random.within(reach);
  return points;
}

// The least distance to a dense row of the tube's balls.
void expect_nearest_ball(Isa isa, const Tube& tube, const std::vector<dvec4>& balls, double tolerance) {
  const std::vector<vec3> points = cloud_of_points(is_thorough(isa) ? 200 : 40, 1.3);
  const std::vector<float> found = field_at(isa, leaf(tube), points);
  for (size_t i = 0; i < points.size(); i++) {
    double least = kInfinity;
    for (const dvec4& b : balls)
      least = std::min(least, std::hypot(b.x - points[i].x, b.y - points[i].y, b.z - points[i].z) - b.w);
    ASSERT_NEAR(found[i], least, tolerance) << i;
  }
}

const std::vector<dvec4> kTangle{{-1, 0, 0, 0.3},      {0.8, 0.6, 0.2, 0.05}, {0.9, 0.5, 0.2, 0.4},
                                 {-0.5, -0.9, 0.7, 0}, {-0.4, 0.8, -1, 0.2},  {0.1, -0.2, 0.1, 0.2},
                                 {1, -1, -0.5, 0.1}};

TEST_P(Tubes, OfStraightPiecesAreExact) {
  std::vector<dvec4> balls;
  for (size_t i = 0; i < kTangle.size(); i++) {
    for (int step = 0; step < 1000; step++)
      balls.push_back(glm::mix(kTangle[i], kTangle[(i + 1) % kTangle.size()], step / 1000.0));
  }
  expect_nearest_ball(GetParam(), Tube::through(kTangle, Tube::Curve::linear, true), balls, 2e-5);
}

TEST_P(Tubes, FindTheNearestBallOfASpline) {
  const Tube tube = Tube::through(kTangle, Tube::Curve::spline, false);
  std::vector<dvec4> balls;
  for (const Tube::Piece& piece : tube.body->pieces) {
    for (int step = 0; step <= 200; step++) {
      const double t = step / 200.0;
      balls.push_back(piece.terms[0] + t * (piece.terms[1] + t * (piece.terms[2] + t * piece.terms[3])));
    }
  }
  expect_nearest_ball(GetParam(), tube, balls, 2e-5);
}

// The spline's error falls with the fourth power of the spacing.
TEST_P(Tubes, ThroughPointsOfACircleAreATorus) {
  for (const auto& [count, tolerance] : {std::pair(8, 2e-3), std::pair(32, 1e-5), std::pair(3000, 2e-6)}) {
    std::vector<dvec4> balls;
    for (int i = 0; i <= count; i++)
      balls.emplace_back(std::cos(radians(360.0 * i / count)), 0, std::sin(radians(360.0 * i / count)), 0.25);
    const std::vector<vec3> points = cloud_of_points(300, 1.5);
    const std::vector<float> found =
        field_at(GetParam(), leaf(Tube::through(balls, Tube::Curve::spline, true)), points);
    for (size_t i = 0; i < points.size(); i++) {
      const dvec3 p = points[i];
      ASSERT_NEAR(found[i], std::hypot(std::hypot(p.x, p.z) - 1, p.y) - 0.25, tolerance) << count;
    }
  }
}

TEST(Splines, PassThroughTheirPointsWithoutAKinkOrASwelling) {
  const Tube tube = Tube::through(kTangle, Tube::Curve::spline, true);
  const std::vector<Tube::Piece>& pieces = tube.body->pieces;
  for (const dvec4& ball : kTangle) {
    EXPECT_TRUE(std::ranges::any_of(pieces, [&](const Tube::Piece& piece) { return piece.terms[0] == ball; }));
  }
  for (size_t i = 0; i < pieces.size(); i++) {
    const auto& [a, b, c, d] = pieces[i].terms;
    const auto& next = pieces[(i + 1) % pieces.size()].terms;
    EXPECT_LT(glm::distance(a + b + c + d, next[0]), 1e-12);
    EXPECT_LT(glm::distance(glm::normalize(b + 2.0 * c + 3.0 * d), glm::normalize(next[1])), 1e-9);
    EXPECT_TRUE(a.w >= 0 && a.w <= 0.4);
  }
}

}  // namespace
}  // namespace isomarch
