#include <cstring>

#include "texture/pattern/noise_constants.h"
#include "texture/textures.h"

namespace isomarch {
namespace {

TEXTURE_SUITE(Patterns);

using Operation = Combination::Operation;

TEST_P(Patterns, HaveTheirStatedShapes) {
  const auto at = [&](const Pattern& pattern, float u, float v) { return one(paint_of(pattern), at_uv({u, v})).x; };
  EXPECT_EQ(at(Checker{}, 0, 0), 1);
  EXPECT_EQ(at(Checker{}, 0.5f, 0.5f), 1);
  EXPECT_EQ(at(Checker{}, 0.5f, -0.5f), 0);
  EXPECT_EQ(at(Checker{}, 10001.5f, 0.5f), 0);
  EXPECT_EQ(at(Stripes{.width = 0.25f}, 1.24f, 7), 1);
  EXPECT_EQ(at(Stripes{.width = 0.25f}, 1.26f, 7), 0);
  EXPECT_EQ(at(GridLines{}, 0.5f, -0.04f), 1);
  EXPECT_EQ(at(GridLines{}, 0.5f, 0.06f), 0);
  EXPECT_EQ(at(Dots{}, 0.79f, 0.5f), 1);
  EXPECT_EQ(at(Dots{}, 0.75f, 0.75f), 0);
  EXPECT_EQ(at(Bricks{}, 0.5f, 0.15f), 1);
  EXPECT_EQ(at(Bricks{}, 0.5f, 0.5f), 0);
  EXPECT_EQ(at(Bricks{}, 0.25f, 0.34f), 0);
  EXPECT_NEAR(at(Gradient{}, 0.3f, 0.4f), 0.3, 1e-6);
  EXPECT_NEAR(at(Gradient{.form = Gradient::Form::radial}, 0.3f, 0.4f), 0.5, 1e-6);
}

TEST_P(Patterns, AreExactOverUprightBoxesAndCloseOverSlantedOnes) {
  for (const Pattern& pattern : std::vector<Pattern>{Checker{}, Stripes{.width = 0.3f}, GridLines{}, Bricks{}}) {
    const Paint paint = paint_of(pattern);
    for (int i = 0; i < 12; i++) {
      const TestPoint upright = at_uv(chance.pair() * 3.0f, {3 * chance(), 0}, {0, 3 * chance()});
      EXPECT_NEAR(one(paint, upright).x, dense_mean(paint, upright, 10946).x, 0.003);
      const TestPoint slanted = at_uv(chance.pair() * 3.0f, {0.1f, -0.1f}, vec2(2 * chance()));
      EXPECT_NEAR(one(paint, slanted).x, dense_mean(paint, slanted).x, 0.08);
    }
  }
}

TEST_P(Patterns, AreTheirMeanFarAway) {
  for (const auto& [name, paint] : every_kind()) {
    if (paint.texture->period == kInfinity || name == "minify 5" || !paint.texture->projector.linear()) continue;
    const vec3 truth = dense_mean(paint, at_uv({}, {40, 0.3f}, {0.7f, 40}), 6765);
    EXPECT_TRUE(near(one(paint, at_uv({0.3f, 0.2f}, {310, 70}, {1000, -3330})), truth, 0.025f)) << name;
  }
}

TEST_P(Patterns, AreFiniteUnderAnyDerivatives) {
  auto kinds = every_kind();
  kinds.emplace_back("effects", paint_of(Checker{}, {.pixelate = Stroke{0.3, 10}, .blur = Stroke{0.5, 30}}));
  std::vector<TestPoint> points;
  for (const float size : {0.0f, 1e-30f, 1.0f, 1e6f, 1e30f, kInfinity}) {
    for (const vec2& uv : {vec2(0), vec2(0.3f, 1e12f)}) {
      points.push_back(at_uv(uv, vec2(size), vec2(size)));
      points.push_back(at_uv(uv, {size, 0}, vec2(0)));
      points.push_back(at_uv(uv, {size, 0}, {0, size}));
    }
  }
  for (const auto& [name, paint] : kinds) {
    for (const Query query : {Query::color, Query::background}) {
      for (const vec3& value : all(paint, points, query)) ASSERT_TRUE(near(value, vec3(0.5f), 0.8f)) << name;
    }
  }
}

TEST_P(Patterns, GiveALaneTheSameValueInAnyCompany) {
  std::vector<TestPoint> points;
  for (int i = 0; i < 48; i++) {
    const float size = std::exp2(5 * chance() - 3);
    points.push_back(
        {chance.point() * 2.0f, chance.point() * size * 0.2f, chance.point() * size, glm::normalize(chance.point())});
  }
  for (const auto& [name, paint] : every_kind()) {
    for (const Query query : {Query::color, Query::field}) {
      for (TestPoint& point : points) point.dpdx.x = std::abs(point.dpdx.x);
      const std::vector<vec3> together = all(paint, points, query);
      for (size_t i = 0; i < points.size(); i++)
        ASSERT_TRUE(near(one(paint, points[i], query), together[i], 0)) << name;
    }
  }
}

TEST_P(Patterns, SolidCheckerIsCleanOnACellBoundary) {
  const Paint solid = paint_of(Checker{}, {.projection = TextureProjection::solid});
  for (TestPoint point : scattered(50, 4, 0.02f)) {
    point.position.y = 0.004f * chance();
    EXPECT_NEAR(one(solid, point).x, one(paint_of(Checker{}), point).x, 1e-4);
  }
  EXPECT_EQ(one(solid, {{0.5f, 0.5f, 0.5f}}).x, 1);
  EXPECT_EQ(one(solid, {{0.5f, 1.5f, 0.5f}}).x, 0);
}

TEST_P(Patterns, NoisesFadeToTheirTrueMeans) {
  for (int kind = 0; kind < static_cast<int>(Noise::Kind::marble); kind++) {
    const Noise noise{static_cast<Noise::Kind>(kind)};
    EXPECT_NEAR(mean(paint_of(noise), scattered(20000, 300)).x, basis_of(noise.kind).mean, 0.006) << kind;
  }
}

TEST_P(Patterns, SupersampleOnACentredGrid) {
  const auto sampled = [&](const Pattern& pattern, float detail, int most, const TestPoint& point) {
    return one(paint_of(pattern, {}, {Filtering::Mode::supersample, detail, most}), point).x;
  };
  const TestPoint across_an_edge = at_uv({0.9f, 0.5f}, {0.8f, 0}, {0, 0.1f});
  EXPECT_NEAR(sampled(Checker{}, 1, 8, across_an_edge), 1, 1e-6);
  EXPECT_NEAR(sampled(Checker{}, 3, 8, across_an_edge), 2.0 / 3, 1e-6);
  EXPECT_NEAR(sampled(Checker{}, 100, 2, across_an_edge), 0.5, 1e-6);
  for (int most = 1; most < 6; most++)
    EXPECT_NEAR(sampled(Gradient{}, 100, most, at_uv({0.5f, 0}, {0.8f, 0})), 0.5, 1e-6);
  EXPECT_EQ(one(paint_of(Checker{}, {}, {Filtering::Mode::none}), across_an_edge).x, 1);
}

TEST_P(Patterns, SparseSamplesFallInStepWithNoPeriod) {
  const Paint checker = paint_of(Checker{}, {}, {Filtering::Mode::supersample});
  for (const float width : {16.0f, 32.0f, 64.0f}) {
    EXPECT_NEAR(one(checker, at_uv({0.3f, 0.4f}, {width, 0}, {0, width})).x, 0.5, 0.2);
  }
  // A line through the dots' centres is 0.6 covered.
  std::vector<TestPoint> lines(2000);
  for (int i = 0; i < 2000; i++) lines[i] = at_uv({0.5f, 0}, {0.01f, 0}, {0, 30 + 0.1f * i});
  for (const vec3& value : all(paint_of(Dots{}), lines)) ASSERT_NEAR(value.x, 0.6, 0.3);
}

TEST_P(Patterns, AreFilteredAfterANonLinearStep) {
  const Paint checker = paint_of(Checker{});
  const Paint threshold = paint_of(Ramp{checker, {{0.8f, vec3(0)}, {0.9f, vec3(1)}}});
  const Paint squared = paint_of(Combination{Operation::multiply, checker, checker});
  for (const float width : {1.0f, 2.0f, 4.0f, 8.0f, 100.0f}) {
    EXPECT_NEAR(mean(threshold, scattered(100, 20, width)).x, 0.5, 0.04) << width;
    EXPECT_NEAR(mean(squared, scattered(100, 20, width)).x, 0.5, 0.04) << width;
  }
  const Paint step = paint_of(Ramp{paint_of(Gradient{}), {{0.5f, vec3(0)}, {0.5f, vec3(1)}}});
  EXPECT_NEAR(one(step, at_uv({0.5025f, 0}, {0.01f, 0})).x, 0.75, 1e-3);
}

TEST_P(Patterns, WarpCarriesTheFootprint) {
  // u + 3u stretches the footprint fourfold.
  const Paint warped = paint_of(Warp{paint_of(Stripes{}), paint_of(Gradient{}), 3});
  EXPECT_NEAR(one(warped, at_uv({0.1275f, 0}, {0.01f, 0})).x, 0.25, 1e-3);
}

struct FineStripes : PointPattern {
  bool solid() const override { return false; }
  void evaluate(Isa /*isa*/, int count, uint32_t /*active*/, const float* points, float* colors) const override {
    for (int i = 0; i < 3 * count; i++) colors[i] = std::sin(40 * kPi * points[i % count]) > 0 ? 1 : 0;
  }
};

TEST_P(Patterns, ComputedElsewhereAreSupersampled) {
  const Paint paint = paint_of(External{std::make_shared<FineStripes>()});
  EXPECT_EQ(one(paint, at_uv({0.01f, 0})).x, 1);
  EXPECT_NEAR(one(paint, at_uv({0.01f, 0}, {0.1f, 0}, {0, 0.001f})).x, 0.5, 0.07);
}

}  // namespace
}  // namespace isomarch
