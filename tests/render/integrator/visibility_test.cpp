// Objects that only some rays see, and floors that show only their shadows.
#include <fmt/core.h>

#include "each_isa.h"
#include "render/shot.h"

namespace isomarch {
namespace {

ISOMARCH_SUITE_ON_EACH_ISA(Visibility);

// From above: the ball covers the middle, and its shadow falls to the right.
std::string ball_over_floor(const std::string& floor, const std::string& ball) {
  return fmt::format(R"(
image: {{width: 65, height: 65}}
camera: {{position: [0, 5, 0], target: [0, 0, 0], projection: orthographic, height: 8}}
background: 0
lights: [{{type: sun, direction: [-1, 1, 0]}}]
objects: [{{type: plane, material: {{{}}}}}, {{type: sphere, translate: [0, 1, 0], material: {{color: [0, 0, 0]}}, visible: {{{}}}}}])",
                     floor, ball);
}

const std::array<Overrides, 2> kIntegrators{{{"image.samples=1"}, {"integrator.type=path", "image.samples=64"}}};

Overrides with(Overrides overrides, const Overrides& more) {
  overrides.insert(overrides.end(), more.begin(), more.end());
  return overrides;
}

TEST_P(Visibility, TheCameraAndShadowsAreSwitchedApart) {
  const double lit = 0.8 * std::sqrt(0.5);
  for (const Overrides& integrator : kIntegrators) {
    for (const bool camera : {false, true}) {
      for (const bool shadows : {false, true}) {
        const std::string flags = fmt::format("camera: {}, shadows: {}", camera, shadows);
        const Renderer renderer = shot(GetParam(), ball_over_floor("color: [0.8, 0.8, 0.8]", flags), integrator);
        EXPECT_NEAR(renderer.probe_pixel(26, 32).color.x, camera ? 0 : lit, 0.02) << flags;
        EXPECT_NEAR(renderer.probe_pixel(44, 32).color.x, shadows ? 0 : lit, 0.02) << flags;
      }
    }
  }
}

TEST_P(Visibility, AMirrorShowsOnlyWhatIsVisibleInReflections) {
  for (const Overrides& integrator : kIntegrators) {
    for (const bool reflections : {false, true}) {
      const std::string flags = fmt::format("camera: false, reflections: {}", reflections);
      const Renderer renderer = shot(GetParam(), ball_over_floor("color: 1, metallic: 1, roughness: 0", flags),
                                     with(integrator, {"background=1", "lights=[]", "objects.1.translate=[0, 2, 0]"}));
      EXPECT_NEAR(renderer.probe_pixel(32, 32).color.x, reflections ? 0 : 1, 0.02) << flags;
    }
  }
}

TEST_P(Visibility, ACatcherKeepsOnlyItsShadow) {
  for (const Overrides& integrator : kIntegrators) {
    const std::string scene = ball_over_floor("shadow_catcher: true", "");
    const Frame cut_out = shot(GetParam(), scene, with(integrator, {"image.transparent=true"})).render();
    EXPECT_EQ(pixel(cut_out, 2, 2, 3), 0);
    EXPECT_NEAR(pixel(cut_out, 44, 32, 3), 1, 0.01);
    EXPECT_EQ(pixel(cut_out, 44, 32, 0), 0);
    EXPECT_EQ(pixel(cut_out, 32, 32, 3), 1);
  }
}

TEST_P(Visibility, ACatcherDarkensTheBackgroundByTheShareOfLightThatItLoses) {
  const std::string two_suns =
      "lights=[{type: sun, direction: [-1, 1, 0]}, {type: sun, direction: [1, 1, 0], intensity: 3}]";
  for (const Overrides& integrator : kIntegrators) {
    const Renderer renderer = shot(GetParam(), ball_over_floor("shadow_catcher: true", ""),
                                   with(integrator, {two_suns, "background=[0.5, 0.5, 0.5]"}));
    EXPECT_NEAR(renderer.probe_pixel(2, 2).color.x, 0.5, 1e-3);
    EXPECT_NEAR(renderer.probe_pixel(44, 32).color.x, 0.5 * 0.75, 0.01);
    EXPECT_NEAR(renderer.probe_pixel(20, 32).color.x, 0.5 * 0.25, 0.01);
  }
}

// A ball whose centre is at an angle a from the normal hides cos(a) (r / d)^2 of an even sky's light.
TEST_P(Visibility, APathTracedCatcherLosesTheSkyBehindABall) {
  const Renderer renderer = shot(GetParam(), ball_over_floor("shadow_catcher: true", "camera: false"),
                                 {"integrator.type=path", "image.samples=1024", "background=1", "lights=[{type: sky}]",
                                  "objects.1.translate=[0, 2, 0]"});
  EXPECT_NEAR(renderer.probe_pixel(32, 32).color.x, 1 - 0.25, 0.02);
}

}  // namespace
}  // namespace isomarch
