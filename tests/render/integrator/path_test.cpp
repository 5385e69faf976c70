// The `path` integrator, against scenes whose light is known.
#include "each_isa.h"
#include "render/shot.h"

namespace isomarch {
namespace {

constexpr const char* kFurnace = R"(
image: {width: 24, height: 24, samples: 64}
camera: {position: [0, 2, 4], target: [0, 0, 0], fov: 30}
integrator: {type: path}
background: 1
lights: [{type: sky}]
objects: [{type: torus, radius: 0.7, tube: 0.45, material: {color: 1}}]
)";

ISOMARCH_SUITE_ON_EACH_ISA(Paths);

TEST_P(Paths, WhiteObjectVanishesInAWhiteSky) {
  for (const char* lights : {"[{type: sky}]", "[{type: ambient}]", "[]"}) {
    const Frame frame = shot(GetParam(), kFurnace, {std::string("lights=") + lights}).render();
    for (const float value : frame.color[1]) ASSERT_NEAR(value, 1, 0.02) << lights;
  }
}

TEST_P(Paths, GlossNeitherAddsNorLosesLight) {
  const SkyFile white(8, 4, [](int, int) { return 1.0f; });
  for (const std::string material :
       {"metallic: 1, roughness: 0.9", "metallic: 1, roughness: 0", "specular: 1, roughness: 0.3",
        "transmission: 1, roughness: 0", "transmission: 1, roughness: 0.4"}) {
    for (const std::string& background : {std::string("background=1"), white.as_background()}) {
      const Overrides ball{background, "objects=[{type: sphere, material: {color: 1, " + material + "}}]"};
      EXPECT_NEAR(mean_of(shot(GetParam(), kFurnace, ball).render().color[0]), 1, 0.01) << material << background;
    }
  }
}

TEST_P(Paths, LightInAGlowingBallIsAGeometricSeries) {
  const auto seen = [&](const std::string& bounces) {
    const Overrides within{"lights=[]", "integrator.bounces=" + bounces, "image.samples=16",
                           "objects=[{type: sphere, radius: 9, material: {color: 0.5, emission: 1}}]"};
    return mean_of(shot(GetParam(), kFurnace, within).render().color[0]);
  };
  EXPECT_NEAR(seen("1"), 1.75, 0.005);
  EXPECT_NEAR(seen("20"), 2, 0.01);
}

// A strip of floor across the edge of a roof's shadow, seen from under the roof. A pixel is 0.02 wide.
constexpr const char* kRoof = R"(
image: {width: 64, height: 8, samples: 256}
camera: {position: [0, 1, 0], target: [0, 0, 0], projection: orthographic, height: 0.16}
integrator: {type: path}
background: 0
lights: [{type: sun, direction: [0, 1, 0], softness: 0.1}]
objects:
  - {type: plane, material: {color: 1}}
  - {type: box, size: [200, 0.01, 200], translate: [-100, 5, 0], material: {color: 0}}
)";

TEST_P(Paths, PenumbraIsAsWideAsTheSoftnessSays) {
  const Frame frame = shot(GetParam(), kRoof).render();
  for (int x = 0; x < 64; x++) {
    EXPECT_NEAR(pixel(frame, x, 4), share_of_disc((x - 31.5) * 0.02 / (5 * 0.1 / 2)), 0.025) << x;
  }
}

TEST_P(Paths, SkyIsHiddenByWhatStandsInIt) {
  const Frame frame = shot(GetParam(), kRoof, {"lights=[{type: sky, color: 2}]", "background=0.5"}).render();
  EXPECT_NEAR(mean_of(frame.color[0]), 0.5, 0.005);
}

TEST_P(Paths, LampsHaveTheUnitsOfDirect) {
  const std::string few =
      "{type: sun, color: [1, 0.5, 0.2], softness: 0.2}, {type: ambient, color: 0.2},"
      "{type: point, position: [0.5, 3, 0.5], intensity: 4, softness: 0.1},"
      "{type: spot, position: [-1, 2, 0], shadows: false}";
  const std::string many = few + ", " + few + ", " + few;
  for (const std::string& lights : {few, many}) {
    for (const std::string material : {"{color: 0.6}", "{color: 0.9, metallic: 1, roughness: 0.45}"}) {
      const auto mean = [&](const std::string& type) {
        const Overrides open{"lights=[" + lights + "]", "objects=[{type: plane, material: " + material + "}]",
                             "integrator.type=" + type, "image.samples=32"};
        return mean_of(shot(GetParam(), kRoof, open).render().color[2]);
      };
      EXPECT_NEAR(mean("path") / mean("direct"), 1, 0.02) << material << lights.size();
    }
  }
}

TEST_P(Paths, SunInAMirrorHasItsPower) {
  for (const std::string roughness : {"0", "0.15", "0.3"}) {
    const Overrides ball{"background=0",
                         "lights=[{type: sun, direction: [0, 1, 2], softness: 0.4}]",
                         "camera.projection=orthographic",
                         "camera.height=2",
                         "image.samples=128",
                         "objects=[{type: sphere, material: {color: 1, metallic: 1, roughness: " + roughness + "}}]"};
    EXPECT_NEAR(4 * mean_of(shot(GetParam(), kFurnace, ball).render().color[0]), std::numbers::pi / 4, 0.04)
        << roughness;
  }
}

TEST_P(Paths, SunShinesThroughGlass) {
  const Overrides pane{"objects.1.translate=[0, 5, 0]", "objects.1.size=[200, 0.5, 200]",
                       "objects.0.material.color=0.1", "objects.1.material={color: 1, transmission: 1, roughness: 0}"};
  // Two faces let through (1 - 0.04) / (1 + 0.04).
  EXPECT_NEAR(mean_of(shot(GetParam(), kRoof, pane).render().color[0]), 0.1 * 0.96 / 1.04, 0.003);
}

TEST_P(Paths, SamplesGoWhereTheNoiseIs) {
  const auto rays = [&](const std::string& shift, const std::string& most) {
    RayCounts counts;
    shot(GetParam(), kRoof,
         {"image.samples=auto", "image.max_samples=" + most, "objects.1.translate=[" + shift + ", 5, 0]"})
        .render({0, 0, 64, 8}, counts);
    return static_cast<double>(counts.shadow_rays) / (64 * 8);
  };
  EXPECT_EQ(rays("-900", "512"), 16);
  EXPECT_GT(rays("-100", "512"), 64);
  EXPECT_LT(rays("-100", "512"), 300);
  EXPECT_LT(rays("-100", "32"), 48);
}

TEST_P(Paths, ErrorFallsFasterThanWithRandomSamples) {
  const Frame truth = shot(best_isa(), kRoof, {"image.samples=2048"}).render();
  const auto error = [&](const char* samples) {
    return errors_between(shot(GetParam(), kRoof, {std::string("image.samples=") + samples}).render(), truth).rms;
  };
  // Sixteen times as many independent samples would give a quarter.
  EXPECT_LT(error("256"), 0.19 * error("16"));
}

TEST_P(Paths, PixelsDependOnTheSeedAndNotOnTheRegion) {
  const Overrides noisy{"image={width: 90, height: 70, max_samples: 32}",
                        "objects.0.material={color: 0.5, specular: 1}"};
  const Renderer renderer = shot(GetParam(), kFurnace, noisy);
  const Frame whole = renderer.render();
  RayCounts counts;
  const Frame part = renderer.render({50, 30, 20, 37}, counts);
  for (int at = 0; at < 20 * 37; at++) ASSERT_EQ(part.color[0][at], pixel(whole, 50 + at % 20, 30 + at / 20));
  EXPECT_GT(errors_between(whole, shot(GetParam(), kFurnace, {noisy[0], noisy[1], "image.seed=1"}).render()).rms, 1e-4);
}

}  // namespace
}  // namespace isomarch
