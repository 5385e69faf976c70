#include <cmath>
#include <numbers>

#include "each_isa.h"
#include "render/shot.h"

namespace isomarch {
namespace {

ISOMARCH_SUITE_ON_EACH_ISA(Shafts);

// The middle pixel looks along -z from z = 5, through black fog, at a black wall at z = -5 that casts no shadow.
constexpr const char* kFoggyRoom = R"(
image: {width: 33, height: 33, samples: 1}
camera: {position: [0, 0, 5], target: 0}
background: 0
fog: {color: 0, density: 0.1, scattering: 0.8}
lights: [{type: sun, direction: [0, 1, 0], intensity: 2}]
objects:
  - {type: box, size: [99, 99, 2], translate: [0, 0, -6], material: {color: 0}, visible: {shadows: false}}
  - {type: sphere, radius: 0.01, translate: [3, 0, 0], material: {color: 0}}
)";

double middle_of(Isa isa, const Overrides& overrides) {
  return pixel(shot(isa, kFoggyRoom, overrides).render(), 16, 16);
}

// The share of an irradiance of pi that is scattered through an angle with this cosine.
double scattered(double g, double cosine) { return (1 - g * g) / (4 * std::pow(1 + g * g - 2 * g * cosine, 1.5)); }

// The light that the middle pixel gets from the room's sun, between two distances.
double sunlit(double from, double to) {
  return 2 * 0.8 * scattered(0, 0) * (std::exp(-0.1 * from) - std::exp(-0.1 * to));
}

// Sums light(z) x density x transmittance along the middle ray, in many small steps.
double along_middle_ray(const std::function<double(double z)>& light) {
  constexpr int kSteps = 20000;
  double sum = 0;
  for (int step = 0; step < kSteps; step++) {
    const double t = (step + 0.5) * 10 / kSteps;
    sum += light(5 - t) * 0.8 * 0.1 * std::exp(-0.1 * t) * 10 / kSteps;
  }
  return sum;
}

std::string black_box(const std::string& keys) { return "objects.1={type: box, material: {color: 0}, " + keys + "}"; }

TEST_P(Shafts, SunInEvenFogIsTheClosedForm) {
  for (const double g : {0.0, 0.7, -0.4}) {
    EXPECT_NEAR(middle_of(GetParam(), {"lights.0.direction=[0, 0.6, -0.8]", fmt::format("fog.anisotropy={}", g)}),
                2 * 0.8 * scattered(g, 0.8) * (1 - std::exp(-1.0)), 1e-4);
  }
}

TEST_P(Shafts, PointAndSpotLightsAreTheirIntegrals) {
  const auto point = [](double z) {
    return 9 * scattered(0.5, (z - 1) / std::hypot(2, z - 1)) / (4 + (z - 1) * (z - 1));
  };
  const double all_round = along_middle_ray(point);
  EXPECT_NEAR(
      middle_of(GetParam(), {"fog.anisotropy=0.5", "lights.0={type: point, position: [0, 2, 1], intensity: 9}"}),
      all_round, 0.003 * all_round);
  const double in_cone = along_middle_ray([&](double z) { return std::abs(z - 1) < 2 ? point(z) : 0; });
  EXPECT_NEAR(
      middle_of(GetParam(),
                {"fog.anisotropy=0.5",
                 "lights.0={type: spot, position: [0, 2, 1], target: [0, 0, 1], angle: 45, blend: 0, intensity: 9}"}),
      in_cone, 0.003 * in_cone);
}

TEST_P(Shafts, SmallAreaLightIsAPointWithACosine) {
  const double expected = along_middle_ray(
      [](double z) { return 900 * 0.01 / std::numbers::pi * scattered(0, 0) * 2 / std::pow(4 + z * z, 1.5); });
  EXPECT_NEAR(middle_of(GetParam(), {"lights.0={type: area, position: [0, 2, 0], size: 0.1, intensity: 900}"}),
              expected, 0.01 * expected);
}

TEST_P(Shafts, WhiteFogVanishesInEvenLight) {
  const Frame frame =
      shot(GetParam(), kFoggyRoom, {"lights=[{type: ambient}]", "fog.scattering=1", "objects.0.material.color=1"})
          .render();
  EXPECT_NEAR(pixel(frame, 16, 16), 1, 1e-4);
}

// As the roof's end moves by less than a column of the shadow map, the light follows it. So there are no slices.
TEST_P(Shafts, ShadowEndsAlongTheRayWhereTheRoofDoes) {
  for (const std::string projection : {"perspective", "orthographic"}) {
    for (const double depth : {3.0, 3.01, 3.02}) {
      EXPECT_NEAR(middle_of(GetParam(), {black_box(fmt::format("size: [4, 0.1, {}], translate: [0, 3, 0]", depth)),
                                         "camera.projection=" + projection}),
                  sunlit(0, 5 - depth / 2) + sunlit(5 + depth / 2, 10), sunlit(5, 5.02))
          << projection;
    }
  }
}

TEST_P(Shafts, ShadowEndsAcrossThePictureWhereTheRoofDoes) {
  // The roof covers x > 0.5 for the whole way, and a pixel is 0.02 wide.
  const Frame frame =
      shot(GetParam(), kFoggyRoom,
           {black_box("size: [4, 0.1, 12], translate: [2.5, 3, 0]"), "image={width: 200, height: 8, samples: 1}",
            "camera.projection=orthographic", "camera.height=0.16"})
          .render();
  EXPECT_NEAR(pixel(frame, 121, 4), sunlit(0, 10), 1e-3);
  EXPECT_NEAR(pixel(frame, 128, 4), 0, 1e-3);
}

TEST_P(Shafts, SlabCutsAWedgeFromASpotsBeam) {
  // From a height of 4, a slab at 2 casts a shadow of twice its size.
  const double expected = along_middle_ray(
      [](double z) { return std::abs(z) > 1 && std::abs(z) < 4 ? 60 * scattered(0, 0) / (16 + z * z) : 0; });
  EXPECT_NEAR(middle_of(GetParam(), {"lights.0={type: spot, position: [0, 4, 0], angle: 45, blend: 0, intensity: 60}",
                                     black_box("size: [1, 0.1, 1], translate: [0, 1.95, 0]")}),
              expected, 0.005 * expected);
}

TEST_P(Shafts, MirrorShowsTheSameShadow) {
  // The ray goes back through the shadow, and on into the endless fog behind the camera.
  EXPECT_NEAR(middle_of(GetParam(), {black_box("size: [4, 0.1, 3], translate: [0, 3, 0]"),
                                     "objects.0.material={color: 1, metallic: 1, roughness: 0}"}),
              sunlit(0, 3.5) + sunlit(6.5, 13.5) + sunlit(16.5, 1e3), sunlit(5, 5.05));
}

TEST_P(Shafts, TerrainAndPlanesCastShadows) {
  // The ground rises to a plateau at y = 1 for x > 2. A sun that is lower than its edge does not reach x = 0.
  const std::string plateau =
      "objects.1={type: terrain, height: 2, translate: [0, -1, 0], material: {color: 0}, map: {type: gradient, offset: "
      "[1, 0]}}";
  EXPECT_NEAR(middle_of(GetParam(), {plateau, "lights.0.direction=[1, 0.4, 0]"}), 0, 1e-4);
  EXPECT_NEAR(middle_of(GetParam(), {plateau, "lights.0.direction=[1, 0.6, 0]"}), sunlit(0, 10), 1e-4);
  const Overrides night{"objects.1={type: plane, translate: [0, -1, 0]}", "lights.0.direction=[1, -0.1, 0]"};
  EXPECT_EQ(middle_of(GetParam(), night), 0);
}

TEST_P(Shafts, CloudDimsTheFogBelowByItsTransmittance) {
  const std::string cloud =
      "volumes=[{type: cloud, density: 1, extinction: 1, edge: 0.001, shape: {type: box, size: [30, 1, 30], translate: "
      "[0, 6, 0]}}]";
  EXPECT_NEAR(middle_of(GetParam(), {cloud}), sunlit(0, 10) * std::exp(-1.0), 0.03 * sunlit(0, 10));
}

TEST_P(Shafts, HiddenLampDoesNotGlowThroughWhatHidesIt) {
  const std::string wall = black_box("size: [40, 40, 0.1]");
  for (const char* lamp : {"{type: sun, direction: [0.001, 0, -1]}", "{type: point, position: [0.01, 0, -2]}",
                           "{type: area, position: [0.01, 0, -2], target: [1, 0, 0]}"}) {
    EXPECT_NEAR(middle_of(GetParam(), {wall, std::string("lights.0=") + lamp}), 0, 1e-5) << lamp;
  }
}

TEST_P(Shafts, NoLightLeaksUnderARoofOfAFewPixels) {
  const Frame frame = shot(GetParam(), kFoggyRoom,
                           {black_box("size: [60, 0.1, 60], translate: [0, 1, 0]"), "lights.0.direction=[0.3, 1, -1]",
                            "image.width=200", "image.height=200"})
                          .render();
  EXPECT_LT(std::ranges::max(frame.color[0]), 1e-4);
}

TEST_P(Shafts, LampWithoutShadowsShinesThrough) {
  EXPECT_NEAR(middle_of(GetParam(), {black_box("size: [9, 0.1, 12], translate: [0, 3, 0]"), "lights.0.shadows=false"}),
              sunlit(0, 10), 1e-4);
}

}  // namespace
}  // namespace isomarch
