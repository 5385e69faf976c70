#include <cmath>
#include <random>

#include "each_isa.h"
#include "texture/definition.h"
#include "texture/lookup_kernels.h"

namespace isomarch {
namespace {

ISOMARCH_SUITE_ON_EACH_ISA(Checkers);

float checker_at(Isa isa, const TestPoint& point, double size = 1) {
  return ISOMARCH_DISPATCH(isa, sample_at)({.texture = make_texture({Checker{}, {.size = dvec3(size)}})}, point).x;
}

double dense_mean(const TestPoint& point) {
  constexpr int kSide = 100;
  int even = 0;
  for (int i = 0; i < kSide; i++) {
    for (int j = 0; j < kSide; j++) {
      const float s = (i + 0.5f) / kSide - 0.5f;
      const float t = (j + 0.5f) / kSide - 0.5f;
      const float u = point.position.x + point.dpdx.x * s + point.dpdy.x * t;
      const float v = -(point.position.z + point.dpdx.z * s + point.dpdy.z * t);
      even += std::lround(std::floor(u) + std::floor(v)) % 2 == 0;
    }
  }
  return static_cast<double>(even) / (kSide * kSide);
}

TEST_P(Checkers, StartWithAnEvenCell) {
  EXPECT_EQ(checker_at(GetParam(), {{0, 0, 0}}), 1);
  EXPECT_EQ(checker_at(GetParam(), {{0.5f, 0, -0.5f}}), 1);
  EXPECT_EQ(checker_at(GetParam(), {{0.5f, 0, 0.5f}}), 0);
  EXPECT_EQ(checker_at(GetParam(), {{1.5f, 0, -0.5f}}), 0);
  EXPECT_EQ(checker_at(GetParam(), {{1.5f, 0, -0.5f}}, 2), 1);
}

TEST_P(Checkers, AreTheirMeanFarAway) {
  EXPECT_NEAR(checker_at(GetParam(), {{0.3f, 0, 0.2f}, {31, 0, 7}, {100, 0, -333}}), 0.5, 1e-3);
  EXPECT_NEAR(checker_at(GetParam(), {{0.3f, 0, 0.2f}, {1e30f, 0, 1e30f}, {1e30f, 0, 1e30f}}), 0.5, 1e-3);
}

TEST_P(Checkers, FollowTheMeanOverTheFootprint) {
  std::mt19937 random(1);
  std::uniform_real_distribution<float> any(-3, 3);
  for (int i = 0; i < 40; i++) {
    const vec3 position(any(random), 0, any(random));
    const TestPoint upright{position, {any(random), 0, 0}, {0, 0, any(random)}};
    EXPECT_NEAR(checker_at(GetParam(), upright), dense_mean(upright), 0.015);
    const TestPoint slanted{position, {0.1f, 0, -0.1f}, vec3(1, 0, 1) * any(random)};
    EXPECT_NEAR(checker_at(GetParam(), slanted), dense_mean(slanted), 0.08);
  }
}

}  // namespace
}  // namespace isomarch
