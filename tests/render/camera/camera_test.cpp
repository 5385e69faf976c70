// The lens, the shutter, the panorama, transparency, the extra layers and the filters over a frame.
#include <atomic>

#include "each_isa.h"
#include "render/shot.h"

namespace isomarch {
namespace {

// A glowing card whose left edge is in the middle of the picture, where a pixel is 0.01 wide.
constexpr const char* kCard = R"(
image: {width: 100, height: 64}
camera: {position: [0, 0, 10], target: [0, 0, 0], fov: 3.66568}
background: 0
lights: []
objects: [{type: box, size: [4, 4, 0.002], translate: [2, 0, 0], material: {color: 0.25, emission: 1}}]
)";
// It moves 40 pixels a frame.
constexpr const char* kSlide = "objects.0.translate={keys: [[0, [-2.8, 0, 0]], [1, [6.8, 0, 0]]]}";

// The camera moves instead.
Overrides panning() {
  return {"camera.position={keys: [[0, [4.8, 0, 10]], [1, [-4.8, 0, 10]]]}",
          "camera.target={keys: [[0, [4.8, 0, 0]], [1, [-4.8, 0, 0]]]}"};
}

double column_mean(const Frame& frame, int x) {
  double sum = 0;
  for (int y = 0; y < frame.height; y++) sum += pixel(frame, x, y);
  return sum / frame.height;
}

ISOMARCH_SUITE_ON_EACH_ISA(Cameras);

TEST_P(Cameras, LensBlursByItsCircleOfConfusion) {
  for (const std::string type : {"direct", "path"}) {
    const Overrides lens{"integrator={type: " + type + ", bounces: 0}", "camera.aperture=0.2", "image.max_samples=64"};
    const Frame sharp = shot(GetParam(), kCard, lens).render();
    EXPECT_LT(column_mean(sharp, 48), 1e-3) << type;
    EXPECT_GT(column_mean(sharp, 51), 0.999) << type;
    // Focused at half the distance, the blur on the card is as large as the lens.
    const Frame blurred = shot(GetParam(), kCard, {lens[0], lens[1], lens[2], "camera.focus=5"}).render();
    for (int x = 20; x < 80; x += 3) {
      EXPECT_NEAR(column_mean(blurred, x), share_of_disc((x - 49.5) / 20), 0.015) << type << x;
    }
  }
}

TEST_P(Cameras, SkyIsOnlyLentWhileItIsUnchanged) {
  const Overrides lit{"lights=[{type: sky}]", "background=2"};
  const Renderer previous = shot(GetParam(), kCard, lit);
  for (const float background : {2.0f, 4.0f}) {
    const World world = shot(GetParam(), kCard, {lit[0], "background=" + std::to_string(background)}).world();
    EXPECT_NEAR(Renderer(world, {.isa = GetParam()}, &previous).probe_pixel(70, 9).color.x, 1 + background / 4, 1e-4);
  }
}

TEST_P(Cameras, ShutterBlursWhatMoves) {
  for (Overrides motion : {Overrides{kSlide}, panning()}) {
    motion.emplace_back("camera.shutter=0.5");
    const Frame frame = shot(GetParam(), kCard, motion).render();
    for (int x = 30; x < 70; x++) EXPECT_NEAR(column_mean(frame, x), std::clamp((x - 39.5) / 20, 0.0, 1.0), 0.02) << x;
    motion.emplace_back("image.samples=1");
    EXPECT_EQ(column_mean(shot(GetParam(), kCard, motion).render(), 48), 0);
  }
}

TEST_P(Cameras, MotionLayerIsInPixelsToAFrame) {
  for (const Overrides& motion : {Overrides{kSlide}, panning()}) {
    const Frame frame = shot(GetParam(), kCard, motion, {"motion"}).render();
    EXPECT_NEAR(frame.layers[0].planes[0][frame.index(70, 9)], 40, 0.05);
    EXPECT_NEAR(frame.layers[0].planes[1][frame.index(70, 9)], 0, 0.05);
    EXPECT_NEAR(frame.layers[0].planes[0][frame.index(20, 9)], 0, 0.05);
  }
  // One child of a smooth join turns by a quarter, counter-clockwise, and the other stays.
  const Frame frame = shot(GetParam(), kCard, {R"(objects=[{type: union, smooth: 0.01, children: [
      {type: box, size: [0.5, 0.1, 0.002], rotate: {keys: [[0, [0, 0, -1080]], [1, [0, 0, 1080]]]}},
      {type: sphere, radius: 0.05, translate: [-0.4, 0, 0]}]}])"},
                           {"motion"})
                          .render();
  EXPECT_NEAR(frame.layers[0].planes[0][frame.index(70, 32)], -20, 0.1);
  EXPECT_NEAR(frame.layers[0].planes[1][frame.index(70, 32)], -21, 0.1);
  EXPECT_NEAR(frame.layers[0].planes[1][frame.index(10, 32)], 0, 0.01);
}

TEST_P(Cameras, FiltersGiveARegionThePixelsOfTheWhole) {
  for (const std::string filter :
       {"{type: motion_blur}", "{type: blur, length: 20}", "{type: pixelate, size: 15, angle: 20}"}) {
    const Renderer renderer = shot(GetParam(), kCard, {kSlide, "post=[" + filter + "]"}, {"depth"});
    const Frame whole = renderer.render();
    EXPECT_GT(column_mean(whole, 46), 0.05) << filter;
    RayCounts counts;
    std::atomic<int64_t> reported = 0;
    const Frame part = renderer.render({45, 20, 9, 30}, counts, [&](int64_t pixels) { reported += pixels; });
    EXPECT_EQ(reported, 9 * 30);
    ASSERT_EQ(part.layers.size(), 1U);
    for (int at = 0; at < 9 * 30; at++) {
      const size_t in_whole = whole.index(45 + at % 9, 20 + at / 9);
      ASSERT_EQ(part.color[0][at], whole.color[0][in_whole]) << filter;
      ASSERT_EQ(part.layers[0].planes[0][at], whole.layers[0].planes[0][in_whole]) << filter;
    }
  }
}

TEST_P(Cameras, TransparentEdgesHoldNoBackground) {
  for (const std::string type : {"direct", "path"}) {
    for (const float glow : {0.0f, 0.7f}) {
      const Frame frame =
          shot(GetParam(), kCard,
               {"integrator={type: " + type + "}", "image.transparent=true", "background=9",
                "objects=[{type: sphere, radius: 0.3, material: {color: 0, emission: " + std::to_string(glow) + "}}]"})
              .render();
      ASSERT_EQ(frame.color.size(), 4U);
      EXPECT_NEAR(mean_of(frame.color[3]) * 100 * 64 / (std::numbers::pi * 900), 1, 0.01) << type;
      EXPECT_GT(std::ranges::count_if(frame.color[3], [](float a) { return a > 0.1f && a < 0.9f; }), 100) << type;
      for (size_t i = 0; i < frame.color[0].size(); i++) ASSERT_NEAR(frame.color[0][i], glow * frame.color[3][i], 1e-5);
    }
  }
}

TEST_P(Cameras, LayersHoldWhatTheProbeFinds) {
  const Renderer renderer = shot(GetParam(), kCard,
                                 {"objects=[{type: sphere, translate: [0, 9, 0]}, {type: sphere, radius: 0.3, "
                                  "material: {color: [0.1, 0.2, 0.3]}}]"},
                                 {"depth", "normal", "albedo", "position", "object", "footprint", "steps"});
  const Frame frame = renderer.render();
  const auto read = [&](int layer, int x, int y) {
    vec3 value(0);
    for (size_t c = 0; c < frame.layers[layer].planes.size(); c++)
      value[c] = frame.layers[layer].planes[c][frame.index(x, y)];
    return value;
  };
  const PixelProbe probe = renderer.probe_pixel(68, 32);
  EXPECT_NEAR(read(0, 68, 32).x, probe.t, 1e-4);
  EXPECT_LT(glm::distance(read(1, 68, 32), probe.normal), 1e-3);
  EXPECT_EQ(read(2, 68, 32), vec3(0.1, 0.2, 0.3));
  EXPECT_LT(glm::distance(dvec3(read(3, 68, 32)), probe.position), 1e-4);
  EXPECT_EQ(read(4, 68, 32).x, 1);
  EXPECT_NEAR(read(5, 68, 32).x, glm::length(probe.dpdx), 1e-5);
  EXPECT_GT(read(6, 68, 32).x, 0);
  EXPECT_EQ(read(0, 1, 1).x, 0);
  EXPECT_EQ(read(4, 1, 1).x, -1);
}

TEST_P(Cameras, PanoramaGoesAllRound) {
  const Renderer renderer = shot(GetParam(), kCard,
                                 {"image={width: 360, height: 180}", "camera.projection=panorama",
                                  "objects=[{type: sphere, radius: 5, translate: [0, 0, 10]}]"});
  for (const auto& [x, y] : {std::pair{180, 90}, {270, 60}, {5, 170}}) {
    const double east = radians(x + 0.5 - 180);
    const double up = radians(90 - y - 0.5);
    const dvec3 direction(std::sin(east) * std::cos(up), std::sin(up), -std::cos(east) * std::cos(up));
    const PixelProbe probe = renderer.probe_pixel(x, y);
    EXPECT_LT(glm::distance(probe.position, dvec3(0, 0, 10) + 5.0 * direction), 0.01) << x;
    EXPECT_NEAR(glm::length(probe.dpdx), 5 * radians(1) * std::cos(up), 0.003) << x;
    EXPECT_NEAR(glm::length(probe.dpdy), 5 * radians(1), 0.003) << x;
  }
}

TEST_P(Cameras, PanoramaOfABackgroundIsThatBackground) {
  const auto texel = [](int x, int y) { return static_cast<float>(x + 2 * y) / 200; };
  const SkyFile sky(64, 32, texel);
  const Frame frame = shot(GetParam(), kCard,
                           {"image={width: 64, height: 32, samples: 1}", "camera.projection=panorama",
                            sky.as_background(), "objects.0.translate=[0, -900, 0]"})
                          .render();
  for (const auto& [x, y] : {std::pair{32, 16}, {9, 7}, {50, 22}}) EXPECT_NEAR(pixel(frame, x, y), texel(x, y), 2e-3);
}

}  // namespace
}  // namespace isomarch
