#include <cmath>
#include <random>

#include "each_isa.h"
#include "field/shapes.h"

namespace isomarch {
namespace {

using Kind = Csg::Kind;

ISOMARCH_SUITE_ON_EACH_ISA(Evaluate);

TEST_P(Evaluate, PrimitivesHaveTheirKnownDistances) {
  const auto at = [&](const Primitive& shape, const dvec3& p) { return distance_to(GetParam(), leaf(shape), p); };
  EXPECT_NEAR(at(HalfSpace{}, {5, -2, 7}), -2, 1e-6);
  EXPECT_NEAR(at(Sphere{2}, {3, 4, 0}), 3, 1e-6);
  EXPECT_NEAR(at(Sphere{2}, {0, 0, 0}), -2, 1e-6);
  const Cuboid box{{1, 2, 3}};
  EXPECT_NEAR(at(box, {4, 0, 0}), 3, 1e-6);
  EXPECT_NEAR(at(box, {4, 6, 0}), 5, 1e-6);
  EXPECT_NEAR(at(box, {-2, -4, -5}), 3, 1e-6);
  EXPECT_NEAR(at(box, {0, 1.5, 0}), -0.5, 1e-6);
  const Cuboid rounded{{1, 1, 1}, 0.25f};
  EXPECT_NEAR(at(rounded, {1, 0, 0}), 0, 1e-6);
  EXPECT_NEAR(at(rounded, {1, 1, 1}), 0.25 * (std::sqrt(3) - 1), 1e-6);
  EXPECT_NEAR(at(Torus{3, 0.5f}, {0, 4, 0}), 4.5, 1e-6);
  EXPECT_NEAR(at(Torus{3, 0.5f}, {0, 0, -3}), -0.5, 1e-6);
}

TEST_P(Evaluate, PlacementScalesThenRotatesAboutXYZThenTranslates) {
  // A ball at (1, 0, 0) goes to (2, 0, 0), stays there about x, goes to (0, 0, -2) about y and stays there about z.
  Shape shape = joined(Kind::intersect, 0, {leaf(Sphere{0.25f}, {1, 0, 0})});
  shape.placement = {dvec3(2), {90, 90, 90}, {10, 0, 0}};
  EXPECT_NEAR(distance_to(GetParam(), shape, {10, 0, -2}), -0.5, 1e-5);
  shape.placement = {dvec3(-1, 1, 1), {0, 0, 30}, dvec3(0)};
  EXPECT_NEAR(distance_to(GetParam(), shape, {-std::sqrt(0.75), -0.5, 0}), -0.25, 1e-5);
}

TEST_P(Evaluate, JoinsFoldFromLeftToRight) {
  const auto blend = [](double a, double b, double k) {
    return std::min(a, b) - (k > 0 ? std::pow(std::max(k - std::abs(a - b), 0.0), 2) / (4 * k) : 0);
  };
  const std::vector<dvec3> centres{{0, 0, 0}, {0.8, 0, 0}, {0, 0.7, 0.3}};
  std::vector<Shape> balls;
  balls.reserve(centres.size());
  for (const dvec3& centre : centres) balls.push_back(leaf(Sphere{0.6f}, centre));
  std::mt19937 random(2);
  std::uniform_real_distribution<double> any(-1.5, 1.5);
  for (int i = 0; i < 100; i++) {
    const dvec3 p{any(random), any(random), any(random)};
    const double a = glm::distance(p, centres[0]) - 0.6;
    const double b = glm::distance(p, centres[1]) - 0.6;
    const double c = glm::distance(p, centres[2]) - 0.6;
    for (const float k : {0.0f, 0.4f}) {
      EXPECT_NEAR(distance_to(GetParam(), joined(Kind::unite, k, balls), p), blend(blend(a, b, k), c, k), 1e-5);
      EXPECT_NEAR(distance_to(GetParam(), joined(Kind::intersect, k, balls), p), -blend(blend(-a, -b, k), -c, k), 1e-5);
      EXPECT_NEAR(distance_to(GetParam(), joined(Kind::subtract, k, balls), p), -blend(blend(-a, b, k), c, k), 1e-5);
    }
  }
}

double reference_bulb(const dvec3& p, double power, int iterations) {
  dvec3 z = p;
  double slope = 1;
  for (int i = 0; i < iterations && glm::length(z) <= 16; i++) {
    const double r = glm::length(z);
    const double polar = power * std::acos(z.y / r);
    const double azimuth = power * std::atan2(z.x, z.z);
    slope = power * std::pow(r, power - 1) * slope + 1;
    z = p + std::pow(r, power) *
                dvec3(std::sin(polar) * std::sin(azimuth), std::cos(polar), std::sin(polar) * std::cos(azimuth));
  }
  return 0.5 * glm::length(z) * std::log(glm::length(z)) / slope;
}

TEST_P(Evaluate, MandelbulbFollowsItsFormulaForWholeAndBrokenPowers) {
  std::mt19937 random(3);
  std::uniform_real_distribution<double> any(-1.1, 1.1);
  for (const float power : {2.0f, 3.0f, 7.0f, 8.0f, 5.5f}) {
    for (int i = 0; i < 100; i++) {
      const dvec3 p = vec3(any(random), any(random), any(random));
      const double expected = reference_bulb(p, power, 3);
      EXPECT_NEAR(distance_to(GetParam(), leaf(Mandelbulb{power, 3}), p), expected, 1e-4 + 1e-3 * std::abs(expected));
    }
  }
  EXPECT_TRUE(std::isfinite(distance_to(GetParam(), leaf(Mandelbulb{}), dvec3(0))));
}

}  // namespace
}  // namespace isomarch
