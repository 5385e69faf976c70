#include <cmath>
#include <numbers>

#include "each_isa.h"
#include "io/error.h"
#include "render/shot.h"

namespace isomarch {
namespace {

ISOMARCH_SUITE_ON_EACH_ISA(AtmosphereSky);

// Each pixel of the panorama is 2 degrees wide.
constexpr const char* kAllRound = R"(
image: {width: 180, height: 90, samples: 1}
camera: {position: 0, target: [0, 0, -1], projection: panorama}
background: {type: atmosphere}
lights: [{type: sun, direction: [0, 1, -1]}]
objects: []
)";

constexpr const char* kWhiteFloor = R"(
image: {width: 4, height: 4, samples: 1}
camera: {position: [0, 1, 1], target: 0}
background: {type: atmosphere}
lights: [{type: sun, direction: [0, 1, -1]}]
objects: [{type: plane, material: {color: 1}}]
)";

vec3 color_at(const Frame& frame, int x, int y) {
  return {pixel(frame, x, y, 0), pixel(frame, x, y, 1), pixel(frame, x, y, 2)};
}

std::string sun_at(double degrees) {
  return "lights.0.direction=" + text_of({0, std::sin(radians(degrees)), -std::cos(radians(degrees))});
}

TEST_P(AtmosphereSky, NoonIsBlueSunsetIsRedAndDuskIsDarker) {
  const Frame noon = shot(GetParam(), kAllRound, {sun_at(60)}).render();
  EXPECT_GT(pixel(noon, 0, 20, 2), 2 * pixel(noon, 0, 20, 0));
  const Frame sunset = shot(GetParam(), kAllRound, {sun_at(1)}).render();
  EXPECT_GT(pixel(sunset, 95, 44, 0), 4 * pixel(sunset, 95, 44, 2));
  const Frame dusk = shot(GetParam(), kAllRound, {sun_at(-5)}).render();
  EXPECT_LT(mean_of(dusk.color[1]), 0.6 * mean_of(sunset.color[1]));
  EXPECT_GT(mean_of(dusk.color[1]), 0.01);
  const Frame night = shot(GetParam(), kAllRound, {sun_at(-90), "background.haze=100"}).render();
  EXPECT_TRUE(is_finite(night));
  EXPECT_LT(mean_of(night.color[1]), 1e-4);
}

// At 30 degrees the light passes through twice as much air as from overhead. So it loses one more of the vertical
// optical depth, which is that of 8 km of air above a viewer at 0.3 km, and of 15 km of ozone.
TEST_P(AtmosphereSky, SunIsReddenedByTheBeerLambertLaw) {
  const vec3 depth =
      vec3(5.802e-3f, 13.558e-3f, 33.1e-3f) * (8 * std::exp(-0.3f / 8)) + vec3(2.1e-3f, 2.6e-3f, 0.12e-3f) * 15.0f;
  const vec3 lit = color_at(shot(GetParam(), kWhiteFloor, {sun_at(30), "background.haze=0"}).render(), 2, 2);
  EXPECT_NEAR(lit.y / lit.x, std::exp(depth.x - depth.y), 0.005);
  EXPECT_NEAR(lit.z / lit.x, std::exp(depth.x - depth.z), 0.005);
  EXPECT_NEAR(pixel(shot(GetParam(), kWhiteFloor, {sun_at(90)}).render(), 2, 2, 2), 1, 1e-3);
  EXPECT_EQ(pixel(shot(GetParam(), kWhiteFloor,
                       {sun_at(-2), "objects.0={type: sphere, radius: 0.5}", "lights.0.direction.2=1"})
                      .render(),
                  2, 2),
            0);
}

TEST_P(AtmosphereSky, LightsAFloorByItsIntegralWithoutASecondSun) {
  const Frame sky = shot(GetParam(), kAllRound).render();
  double integral = 0;
  for (int y = 0; y < 45; y++) {
    const double down = radians(2 * y + 1);
    for (int x = 0; x < 180; x++)
      integral += pixel(sky, x, y, 1) * std::cos(down) * std::sin(down) * radians(2) * radians(2) / std::numbers::pi;
  }
  const double sun = pixel(shot(GetParam(), kWhiteFloor).render(), 2, 2, 1);
  const std::string both = "lights=[{type: sun, direction: [0, 1, -1]}, {type: sky}]";
  EXPECT_NEAR(pixel(shot(GetParam(), kWhiteFloor, {both}).render(), 2, 2, 1), sun + integral, 0.02 * integral);
  EXPECT_NEAR(
      mean_of(shot(GetParam(), kWhiteFloor, {both, "integrator.type=path", "image.samples=256"}).render().color[1]),
      sun + integral, 0.03 * integral);
}

TEST_P(AtmosphereSky, DiscIsHalfADegreeWideAndFollowsItsKeys) {
  // A pixel is 0.02 degrees wide.
  const Frame frame =
      shot(GetParam(), kAllRound,
           {"image={width: 100, height: 100, samples: 1}", "camera={position: 0, target: [0, 1, -1], fov: 2}",
            "lights.0.direction={keys: [[0, [-1, 1, -1]], [1, [1, 1, -1]]]}"})
          .render();
  const auto bright = std::ranges::count_if(frame.color[0], [](float value) { return value > 12; });
  EXPECT_NEAR(2 * std::sqrt(static_cast<double>(bright) / std::numbers::pi) * 0.02, 0.533, 0.02);
  EXPECT_GT(pixel(frame, 50, 50), 12);
}

TEST_P(AtmosphereSky, DistantThingsFadeIntoTheSkyBehindThem) {
  const Frame clear = shot(GetParam(), kAllRound, {sun_at(2)}).render();
  const Overrides walled{sun_at(2), "objects=[{type: box, size: 99}]", "fog={density: 1}"};
  const Frame foggy = shot(GetParam(), kAllRound, walled).render();
  for (const int x : {0, 45, 70}) {
    EXPECT_LT(glm::distance(color_at(foggy, x, 42), color_at(clear, x, 42)),
              0.03 * glm::length(color_at(clear, x, 42)));
  }
  EXPECT_NEAR(pixel(shot(GetParam(), kAllRound, {"fog={density: 1, color: 0.25}"}).render(), 45, 42), 0.25, 1e-4);
}

TEST(AtmosphereScene, NeedsASunIfItNamesLights) {
  EXPECT_THROW(shot(best_isa(), kWhiteFloor, {"lights=[{type: sky}]"}), InputError);
  const Frame frame =
      shot(best_isa(), "{image: {width: 4, height: 4}, background: {type: atmosphere}, objects: [{type: sphere}]}")
          .render();
  EXPECT_GT(mean_of(frame.color[2]), 0.1);
}

}  // namespace
}  // namespace isomarch
