// Fillets, against the place of a ball that touches both children.
#include <cmath>

#include "each_isa.h"
#include "field/outline/arc.h"
#include "field/random_tree.h"

namespace isomarch {
namespace {

ISOMARCH_SUITE_ON_EACH_ISA(Fillets);

constexpr float kBall = 0.2f;

Shape filleted(Csg::Kind kind, std::vector<Shape> children) {
  return {Csg{.kind = kind, .fillet = kBall}, std::move(children)};
}

// Checks the field on and near the ball's surface, between the directions in which it touches the two children.
// `side` is 1 if the ball is outside the solid.
void expect_ball(Isa isa, const Shape& shape, const dvec3& centre, const dvec3& to_a, const dvec3& to_b,
                 double side = 1) {
  for (const double share : {0.05, 0.3, 0.5, 0.9}) {
    for (const double gap : {-0.01, 0.0, 0.03}) {
      const vec3 point = centre + glm::normalize(glm::mix(to_a, to_b, share)) * (kBall - gap);
      ASSERT_NEAR(field_at(isa, shape, {&point, 1}).front(), side * gap, 1e-4) << share << " " << gap;
    }
  }
}

TEST_P(Fillets, HaveTheirRadiusAtAnyAngle) {
  for (const double degrees : {20.0, 45.0, 90.0, 135.0, 170.0}) {
    SCOPED_TRACE(degrees);
    // The wedge between the floor and the wall opens toward +x.
    const dvec3 centre(kBall / std::tan(radians(degrees / 2)), kBall, 0.4);
    const dvec3 to_wall(turned({0, 1}, radians(degrees)), 0);
    const auto plane = [](double turn) { return leaf(HalfSpace{}, dvec3(0), {0, 0, turn}); };
    expect_ball(GetParam(), filleted(Csg::Kind::unite, {plane(0), plane(180 + degrees)}), centre, {0, -1, 0}, to_wall);
    expect_ball(GetParam(), filleted(Csg::Kind::intersect, {plane(180), plane(degrees)}), centre, {0, -1, 0}, to_wall,
                -1);
    expect_ball(GetParam(), filleted(Csg::Kind::subtract, {plane(180), plane(180 + degrees)}), centre, {0, -1, 0},
                to_wall, -1);
  }
}

TEST_P(Fillets, HaveTheirRadiusBetweenBalls) {
  const Shape pair = filleted(Csg::Kind::unite, {leaf(Sphere{0.5f}, {-0.4, 0, 0}), leaf(Sphere{0.5f}, {0.4, 0, 0})});
  const dvec3 centre = dvec3(0, 0.6, 0.8) * std::sqrt(0.7 * 0.7 - 0.4 * 0.4);
  expect_ball(GetParam(), pair, centre, dvec3(-0.4, 0, 0) - centre, dvec3(0.4, 0, 0) - centre);
}

TEST_P(Fillets, RoundTheMouthOfAHoleWhoseCutterEndsFlush) {
  const Shape plate = filleted(Csg::Kind::subtract, {leaf(Cuboid{{2, 0.5f, 2}}), leaf(Cylinder{0.4f, 0.5f})});
  expect_ball(GetParam(), plate, {0.6, 0.3, 0}, {0, 1, 0}, {-1, 0, 0}, -1);
}

TEST_P(Fillets, RunStraightOutToFlushFacesAndLeaveThemFlat) {
  Shape bracket = filleted(
      Csg::Kind::unite, {leaf(Cuboid{{1, 0.1f, 0.5f}}, {0.8, -0.1, 0}), leaf(Cuboid{{0.1f, 1, 0.5f}}, {-0.1, 0.8, 0})});
  for (const double z : {0.0, 0.48}) expect_ball(GetParam(), bracket, {kBall, kBall, z}, {0, -1, 0}, {-1, 0, 0});

  // From however far beyond the side, a step must not pass the fillet's end.
  EXPECT_NEAR(distance_to(GetParam(), bracket, {0.05, 0.05, 1.5}), 1, 1e-6);

  // The side, over both bars and over the fillet's end, in a frame that is turned and scaled.
  bracket.placement = {dvec3(2), {10, 20, 30}, {1, 2, 3}};
  for (const dvec2& place : {dvec2(-0.1, -0.1), dvec2(0, 0), dvec2(0.1, -0.01), dvec2(-0.01, 0.1), dvec2(0.04, 0.04)}) {
    for (const double height : {-0.005, 0.0, 0.005}) {
      const vec3 point = bracket.placement.parent_from_local()({place, 0.5 + height});
      EXPECT_NEAR(field_at(GetParam(), bracket, {&point, 1}).front(), 2 * height, 1e-5) << place.x << " " << place.y;
    }
  }
}

TEST_P(Fillets, OfAnIntersectionLeaveItsFlushFacesAndRimsAlone) {
  const Shape corner =
      filleted(Csg::Kind::intersect, {leaf(Cuboid{{1, 2, 1}}, {-1, 0, 0}), leaf(Cuboid{{2, 1, 1}}, {0, -1, 0})});
  for (const double z : {0.0, 0.95}) expect_ball(GetParam(), corner, {-kBall, -kBall, z}, {0, 1, 0}, {1, 0, 0}, -1);
  EXPECT_NEAR(distance_to(GetParam(), corner, {-0.01, -1, 0.98}), -0.01, 1e-6);
}

TEST_P(Fillets, NeitherBridgeAGapNorEatAThinWall) {
  const Shape apart = filleted(Csg::Kind::unite, {leaf(Sphere{0.5f}, {-0.55, 0, 0}), leaf(Sphere{0.5f}, {0.55, 0, 0})});
  const Shape pipe = filleted(Csg::Kind::subtract, {leaf(Cuboid{{0.55f, 2, 2}}), leaf(Cylinder{0.5f, 3})});
  for (const double off_axis : {0.0, 0.1, 0.2, 0.3}) {
    EXPECT_NEAR(distance_to(GetParam(), apart, {0, off_axis, 0}), std::hypot(0.55, off_axis) - 0.5, 1e-6);
    EXPECT_NEAR(distance_to(GetParam(), pipe, {0.54, 0, off_axis}), -0.01, 1e-6);
  }
}

}  // namespace
}  // namespace isomarch
