#include <cmath>
#include <random>

#include "each_isa.h"
#include "math/elementary_kernels.h"

namespace isomarch {
namespace {

ISOMARCH_SUITE_ON_EACH_ISA(Elementary);

TEST_P(Elementary, AgreesWithTheStandardLibrary) {
  std::mt19937 random(1);
  std::uniform_real_distribution<float> any(-8, 8);
  for (int i = 0; i < 2000; i++) {
    const double a = any(random);
    const double b = any(random);
    const ElementaryValues got = ISOMARCH_DISPATCH(GetParam(), elementary_values)(a, b);
    EXPECT_NEAR(got.sin, std::sin(a), 1e-6);
    EXPECT_NEAR(got.cos, std::cos(a), 1e-6);
    EXPECT_NEAR(got.atan2, std::atan2(a, b), 1e-6);
    EXPECT_NEAR(got.exp / std::exp(a), 1, 1e-6);
    EXPECT_NEAR(got.log, std::log(std::abs(a)), 2e-6);
    EXPECT_NEAR(got.pow / std::pow(std::abs(a), b), 1, 2e-5);
    EXPECT_NEAR(got.length, std::hypot(a, b, 1.0), 2e-6);
    EXPECT_EQ(got.kept, a < b ? 1 : 0);
  }
}

TEST_P(Elementary, StaysFiniteAtZeroAndFarOut) {
  for (const float a : {0.0f, 1e9f, -1e9f}) {
    const ElementaryValues got = ISOMARCH_DISPATCH(GetParam(), elementary_values)(a, 0);
    for (const float value : {got.sin, got.cos, got.atan2, got.exp, got.log, got.pow})
      EXPECT_TRUE(std::isfinite(value));
    EXPECT_LE(std::abs(got.sin), 1);
  }
}

}  // namespace
}  // namespace isomarch
