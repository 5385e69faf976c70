// Lamps, shadows, occlusion, sky light and fog under the `direct` integrator.
#include "each_isa.h"
#include "render/shot.h"

namespace isomarch {
namespace {

// A white floor from straight above. Pixel (x, y) is at (x - 50, 0, y - 50) / 10.
constexpr const char* kFloor = R"(
image: {width: 101, height: 101, samples: 1}
camera: {position: [0, 20, 0], target: [0, 0, 0], projection: orthographic, height: 10.1}
background: 0
lights: []
objects: [{type: plane, material: {color: 1}}, {type: sphere, translate: [0, -9, 0]}]
)";

ISOMARCH_SUITE_ON_EACH_ISA(Lights);

TEST_P(Lights, PointLightFallsWithTheDistanceSquared) {
  const Frame frame = shot(GetParam(), kFloor, {"lights=[{type: point, position: [0, 4, 0], intensity: 8}]"}).render();
  EXPECT_NEAR(pixel(frame, 50, 50), 8 / 16.0, 1e-4);
  EXPECT_NEAR(pixel(frame, 80, 50), 8 / 25.0 * 0.8, 1e-4);
}

TEST_P(Lights, WhatIsBeyondAPointLightCastsNoShadow) {
  const auto lit = [&](const std::string& ball, const std::string& more) {
    return shot(GetParam(), kFloor,
                {"lights=[{type: point, position: [2, 2, 0], intensity: 8" + more + "}]",
                 "objects.1={type: sphere, radius: 0.5, " + ball + "}"})
        .probe_pixel(50, 50)
        .color.x;
  };
  for (const std::string shadow : {"marched", "analytic", "analytic_fast"}) {
    EXPECT_NEAR(lit("translate: [3, 3, 0], shadow: " + shadow, ""), std::sqrt(0.5), 1e-3) << shadow;
    EXPECT_EQ(lit("translate: [1, 1, 0], shadow: " + shadow, ""), 0) << shadow;
  }
  EXPECT_NEAR(lit("translate: [1, 1, 0]", ", shadows: false"), std::sqrt(0.5), 1e-3);
}

TEST_P(Lights, SpotFadesOverItsBlend) {
  const Frame frame =
      shot(GetParam(), kFloor, {"lights=[{type: spot, position: [1, 3, 0], target: [1, 0, 0], angle: 45, blend: 0.5}]"})
          .render();
  const auto share = [&](int tenths) {
    return pixel(frame, 60 + tenths, 50) / (3 / std::pow(9 + tenths * tenths / 100.0, 1.5));
  };
  EXPECT_NEAR(share(0), 1, 1e-3);
  EXPECT_NEAR(share(12), 1, 1e-3);  // just within 22.5 degrees
  EXPECT_NEAR(share(21), 0.5, 0.1);
  EXPECT_EQ(share(31), 0);
}

// A ball's shadow falls about the middle of the picture, in which the ball itself is not.
Overrides ball_in_the_sun(const std::string& shadow, const std::string& softness) {
  return {"image={width: 400, height: 400, samples: 1}", "camera.height=5",
          "lights=[{type: sun, direction: [-1, 1, 0], softness: " + softness + "}]",
          "objects.1={type: sphere, radius: 0.4, scale: 2, translate: [-4, 4, 0], shadow: " + shadow + "}"};
}

TEST_P(Lights, AnalyticAndMarchedShadowsAgree) {
  RayCounts counts;
  const Frame marched = shot(GetParam(), kFloor, ball_in_the_sun("marched", "0.1")).render();
  const Frame analytic = shot(GetParam(), kFloor, ball_in_the_sun("analytic", "0.1")).render({0, 0, 400, 400}, counts);
  EXPECT_EQ(pixel(analytic, 200, 200), 0);
  EXPECT_LT(errors_between(marched, analytic).largest, 0.03);
  EXPECT_EQ(counts.steps, 0U);
}

// The second prism is exact. The first is known only through its stretched field, which is flat at its sides.
TEST_P(Lights, AnUnevenScaleCastsTheShadowOfItsSolidAtAnySize) {
  for (const double unit : {0.001, 1.0, 1000.0}) {
    const auto lit = [&](const Shape& prism) {
      World world = bare_world(unit * dvec3(2.2, 2.8, 3.6), dvec3(0), 320, 240);
      world.lights = {{Light{.direction = {-1, 0.6, 0.5}}}};
      world.objects = {leaf(HalfSpace{}), prism};
      return picture(GetParam(), world);
    };
    const auto prism = [&](float radius, float half_height, const dvec3& scale) {
      return Shape{.form = Primitive(Prism{Star::regular_polygon(6, radius), half_height}),
                   .placement = {.scale = unit * scale}};
    };
    const Frame stretched = lit(prism(0.5f, 1, {2, 0.3, 2}));
    const Frame exact = lit(prism(1, 0.3f, dvec3(1)));
    // On an edge, each field blends the two faces' normals in its own way.
    const auto is_even = [&](int x, int y) {
      return std::ranges::all_of(std::array{0, 1, 2, 3, 4, 5, 6, 7, 8}, [&](int k) {
        return std::abs(pixel(exact, x + k % 3 - 1, y + k / 3 - 1) - pixel(exact, x, y)) < 0.01f;
      });
    };
    int compared = 0;
    for (int y = 1; y + 1 < exact.height; y++) {
      for (int x = 1; x + 1 < exact.width; x++) {
        if (!is_even(x, y)) continue;
        compared++;
        ASSERT_NEAR(pixel(stretched, x, y), pixel(exact, x, y), 0.05) << x << ", " << y << " at " << unit;
      }
    }
    EXPECT_GT(compared, 0.9 * exact.width * exact.height);
  }
}

TEST_P(Lights, RootlessShadowFollowsItsFormula) {
  const Renderer renderer = shot(GetParam(), kFloor, ball_in_the_sun("analytic_fast", "0.2"));
  for (int y = 260; y < 320; y += 5) {
    const PixelProbe probe = renderer.probe_pixel(200, y);
    const dvec3 from_centre = probe.position - dvec3(-4, 4, 0);
    const double b = glm::dot(from_centre, glm::normalize(dvec3(-1, 1, 0)));
    const double h = b * b - (glm::dot(from_centre, from_centre) - 0.64);
    EXPECT_NEAR(probe.color.x, std::sqrt(0.5) * glm::smoothstep(0.0, 1.0, h / b / 0.2), 1e-3) << y;
  }
}

TEST_P(Lights, HardAnalyticShadowIsAntiAliased) {
  for (const char* shadow : {"analytic", "analytic_fast"}) {
    const Frame frame = shot(GetParam(), kFloor, ball_in_the_sun(shadow, "0")).render();
    const auto between = std::ranges::count_if(frame.color[0], [](float v) { return v > 0.05f && v < 0.65f; });
    // The outline is 490 pixels long.
    EXPECT_GT(between, 250) << shadow;
    EXPECT_LT(between, 900) << shadow;
  }
}

TEST_P(Lights, NothingLeaksThroughAThinWall) {
  // The wall is a fiftieth of a pixel thick.
  const auto behind_wall = [&](const std::string& integrator, const std::string& samples) {
    const Frame frame =
        shot(GetParam(), kFloor,
             {"integrator=" + integrator, "image.samples=" + samples, "lights=[{type: point, position: [-2, 1, 0]}]",
              "objects.1={type: box, size: [0.002, 1e5, 1e5], translate: [0.05, 0, 0]}"})
            .render();
    double lit = 0;
    double dark = 0;
    for (int at = 0; at < 101 * 49; at++) {
      lit += pixel(frame, at % 49, at / 49);
      dark += pixel(frame, 52 + at % 49, at / 49);
    }
    return dark / lit;
  };
  EXPECT_EQ(behind_wall("{type: direct}", "1"), 0);
  EXPECT_EQ(behind_wall("{type: path, bounces: 0}", "1"), 0);
  // A path that lands within a hundredth of its footprint of the wall may still start beyond it.
  EXPECT_LT(behind_wall("{type: path}", "4"), 1e-6);
}

TEST_P(Lights, OcclusionDarkensSmoothlyWithinItsReach) {
  for (const std::string type : {"ambient", "sky"}) {
    const Frame frame = shot(GetParam(), kFloor,
                             {"background=1", "lights=[{type: " + type + ", occlusion: 2}]",
                              "objects.1={type: box, size: [2, 8, 30], translate: [-1.05, 0, 0]}"})
                            .render();
    // At the foot of a wall, half of the sky is hidden.
    EXPECT_NEAR(pixel(frame, 50, 50), 0.5, 0.15);
    for (int x = 51; x < 70; x++) EXPECT_GE(pixel(frame, x, 50), pixel(frame, x - 1, 50) - 1e-5) << x;
    EXPECT_LT(pixel(frame, 56, 50), 0.9);
    EXPECT_NEAR(pixel(frame, 70, 50), 1, 1e-4);
    EXPECT_NEAR(pixel(frame, 40, 50), 0.8, 1e-4);
  }
}

// A white ball that fills the picture, seen along -z.
constexpr const char* kBall = R"(
image: {width: 65, height: 65, samples: 1}
camera: {position: [0, 0, 9], target: [0, 0, 0], projection: orthographic, height: 1.3}
lights: [{type: sky, intensity: 2}]
objects: [{type: sphere, material: {color: 0.5}}]
)";

TEST_P(Lights, SkyOfTwoHalvesGivesItsKnownLight) {
  const SkyFile sky(256, 128, [](int /*x*/, int y) { return y < 64 ? 1.0f : 0.0f; });
  const Renderer renderer = shot(GetParam(), kBall, {sky.as_background()});
  for (int y = 0; y < 65; y += 8) {
    const PixelProbe probe = renderer.probe_pixel(20, y);
    EXPECT_NEAR(probe.color.x, (1 + probe.normal.y) / 2, 0.005) << y;
  }
}

TEST_P(Lights, SunInAMapLightsAsASunDoesWithNoSpeckle) {
  const SkyFile sky(512, 256, [](int x, int y) { return x == 450 && y == 90 ? 1e5f : 0.0f; });
  const double polar = radians(180) * 90.5 / 256;
  const double around = radians(360) * (450.5 / 512 - 0.5);
  const dvec3 toward(std::sin(polar) * std::sin(around), std::cos(polar), -std::sin(polar) * std::cos(around));
  const double power = 1e5 * std::sin(polar) * radians(180) / 256 * radians(360) / 512 / std::numbers::pi;
  for (const std::string type : {"direct", "path"}) {
    const Overrides lit{sky.as_background(), "integrator={type: " + type + "}", "image.samples=16"};
    const Renderer renderer = shot(GetParam(), kBall, lit);
    const Frame frame = renderer.render();
    for (int at = 0; at < 65 * 65; at += 7) {
      const dvec3 normal = renderer.probe_pixel(at % 65, at / 65).normal;
      ASSERT_NEAR(frame.color[0][at], power * std::max(glm::dot(normal, toward), 0.0), 0.03 * power) << type << at;
    }
    for (const char* material : {"{metallic: 1, roughness: 0}", "{specular: 1}", "{transmission: 1, roughness: 0.1}"}) {
      Overrides shiny = lit;
      shiny.insert(shiny.end(), {std::string("objects.0.material=") + material, "camera.height=3", "image.samples=1"});
      EXPECT_TRUE(is_finite(shot(GetParam(), kBall, shiny).render())) << type << material;
    }
  }
}

TEST_P(Lights, OverflowStaysFinite) {
  const Overrides blinding{"lights=[{type: sun, color: 1e15, intensity: 1e15}]", "image.exposure=64",
                           "objects.0.material={color: 1e15, specular: 1}"};
  const Frame frame = shot(GetParam(), kBall, blinding).render();
  EXPECT_TRUE(is_finite(frame));
  EXPECT_GT(pixel(frame, 20, 20), 1);
}

TEST_P(Lights, FogIsTheIntegralOfItsDensity) {
  for (const std::string type : {"direct", "path"}) {
    const auto seen = [&](const std::string& falloff) {
      return pixel(shot(GetParam(), kFloor,
                        {"integrator={type: " + type + "}", "lights=[{type: ambient}]", "camera.target=[0, 7, 0]",
                         "fog={color: 0.25, density: 0.05, falloff: " + falloff + "}"})
                       .render(),
                   50, 50);
    };
    EXPECT_NEAR(seen("0"), 0.25 + 0.75 * std::exp(-0.05 * 20), 1e-3) << type;
    EXPECT_NEAR(seen("0.2"), 0.25 + 0.75 * std::exp(-0.05 * (1 - std::exp(-0.2 * 20)) / 0.2), 1e-3) << type;
  }
}

TEST_P(Lights, DefaultRigShowsFormFromOutsideAndInside) {
  for (const char* camera : {"{}", "{position: [0, 0, 0.2], target: [0, 0, -1], fov: 120}"}) {
    const Frame frame = shot(GetParam(), "{image: {width: 48, height: 48}, objects: [{type: sphere}]}",
                             {std::string("camera=") + camera})
                            .render();
    EXPECT_GT(std::abs(pixel(frame, 19, 19) - pixel(frame, 29, 29)), 0.02) << camera;
    EXPECT_GT(std::ranges::min(frame.color[0]), 0.03) << camera;
  }
}

}  // namespace
}  // namespace isomarch
