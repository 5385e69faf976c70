#include <algorithm>
#include <vector>

#include "each_isa.h"
#include "render/worlds.h"

namespace isomarch {
namespace {

Shape hills(int octaves) { return leaf(Terrain{noise_relief({.octaves = octaves}, 3), 1}); }

World over_hills(const Shape& terrain, const dvec3& sun) {
  World world = bare_world({0, 2, 6}, {0, 0.5, 0}, 96, 64);
  world.march.max_distance = 20;
  world.lights = {{Light{.direction = sun}}};
  world.objects = {terrain};
  return world;
}

double share_that_differs(const Frame& a, const Frame& b) {
  double count = 0;
  for (size_t i = 0; i < a.color[0].size(); i++) count += std::abs(a.color[0][i] - b.color[0][i]) > 0.05f ? 1 : 0;
  return count / static_cast<double>(a.color[0].size());
}

ISOMARCH_SUITE_ON_EACH_ISA(Landscape);

// Inside another node, a terrain is marched, shaded and shadowed as any field is.
TEST_P(Landscape, LooksTheSameByItsOwnRulesAsByTheGeneralOnes) {
  Shape terrain = hills(2);
  terrain.placement = {{0.7, 2, 0.8}, {5, 30, 0}, {0, -1, 0}};
  const dvec3 sun(1, 0.3, 0.2);
  const Frame own = picture(GetParam(), over_hills(terrain, sun));
  // Within the tolerance, a pixel on a silhouette may fall to either side.
  EXPECT_LT(share_that_differs(own, picture(GetParam(), over_hills(modified(Offset{}, terrain), sun))), 0.015);
  World unshadowed = over_hills(terrain, sun);
  unshadowed.lights->front().shadows = false;
  EXPECT_GT(share_that_differs(own, picture(GetParam(), unshadowed)), 0.04);
}

// Tall ridges under a cone: its bounds are partly surveyed and partly proved.
Shape island() {
  const auto paint = [](const Pattern& pattern, double size) {
    return Paint{.texture = make_texture({pattern, {.size = dvec3(size)}})};
  };
  const Paint cone = paint(Gradient{{vec3(1), vec3(0)}, Gradient::Form::radial}, 4);
  const Paint map =
      paint(Combination{Combination::Operation::multiply, cone, paint(Noise{Noise::Kind::ridged, 4}, 2)}, 1);
  return leaf(Terrain{make_height_map({map}, survey_height_map(map)), 3});
}

// The field itself, read at close intervals along each ray, shows that no ground lies before the hit.
TEST_P(Landscape, StridesOverNoCrest) {
  World world = bare_world({0, 2, 7}, {0, 1, 0}, 1280, 720);
  world.march.max_distance = 12;
  for (const Shape& terrain : {island(), leaf(Terrain{noise_relief({Noise::Kind::ridged, 4}, 3), 2})}) {
    world.objects = {terrain};
    const Renderer renderer(world, {.isa = GetParam()});
    int hits = 0;
    for (int n = 0; n < 300; n++) {
      const PixelProbe probe = renderer.probe_pixel(340 + n * 2, 200 + n * 37 % 250);
      if (!probe.hit) continue;
      hits++;
      std::vector<vec3> points(256);
      for (int i = 0; i < 256; i++) points[i] = glm::mix(*world.camera.position, probe.position, (i + 1) / 256.0);
      const std::vector<float> heights = field_at(GetParam(), terrain, points, 0);
      EXPECT_GT(std::ranges::min(heights), -0.01) << n;
      EXPECT_LT(heights.back(), 0.01) << n;
    }
    EXPECT_GT(hits, 100);
  }
}

TEST_P(Landscape, SurveysTheNoiseInAMixedMap) {
  const Shape terrain = island();
  const HeightMap& map = *std::get<Terrain>(std::get<Primitive>(terrain.form)).map;
  EXPECT_LT(map.bulge, 0.25 * field_bounds(map.texture).lipschitz);
  std::vector<vec3> points;
  points.reserve(4096);
  for (int i = 0; i < 4096; i++) points.emplace_back(0.002 * i - 4, 0, 0.1);
  const std::vector<float> field = field_at(GetParam(), terrain, points, 0);
  for (int half = 4; half < 2048; half *= 2) {
    for (int i = half; i + half < 4096; i++) {
      ASSERT_LE((field[i - half] + field[i + half]) / 2 - field[i], 3 * map.bulge * 0.002 * half);
    }
  }
}

TEST_P(Landscape, DoesNotShadeItselfAtAnyLevelOfDetail) {
  World world = over_hills(hills(10), {0.2, 1, 0});
  world.march.max_distance = 2000;
  const Frame shadowed = picture(GetParam(), world);
  world.lights->front().shadows = false;
  EXPECT_LT(errors_between(shadowed, picture(GetParam(), world)).largest, 0.01);
}

TEST_P(Landscape, TakesFewStepsOutToTheHorizon) {
  World world = bare_world({0, 1.2, 0}, {0, 1.2, -10}, 1280, 720);
  world.objects = {hills(8)};
  const Renderer renderer(world, {.isa = GetParam()});
  EXPECT_EQ(renderer.probe_pixel(640, 359).steps, 0);
  for (const int row : {360, 362, 370, 400, 700}) {
    const PixelProbe probe = renderer.probe_pixel(640, row);
    EXPECT_TRUE(probe.hit) << row;
    EXPECT_LT(probe.steps, row < 370 ? 1000 : 150) << row;
  }
}

// Among hills a few units wide, the ground under one pixel is never as long as a hill.
TEST_P(Landscape, AGrazedFacetHasAShortFootprint) {
  World world = bare_world({0, 1.2, 0}, {0, 0.5, -6}, 1280, 720);
  world.march.max_distance = 10;
  world.objects = {hills(8)};
  const Renderer renderer(world, {.isa = GetParam()});
  int grazed = 0;
  for (int y = 280; y < 520; y++) {
    for (int x = 40; x < 1280; x += 200) {
      const PixelProbe probe = renderer.probe_pixel(x, y);
      if (!probe.hit) continue;
      const dvec3 direction = glm::normalize(probe.position - *world.camera.position);
      grazed += glm::dot(direction, dvec3(probe.normal)) > -0.01 ? 1 : 0;
      EXPECT_LT(std::max(glm::length(probe.dpdx), glm::length(probe.dpdy)), 0.5) << x << ", " << y;
    }
  }
  EXPECT_GT(grazed, 0);
}

TEST_P(Landscape, DetailFadesWithoutAJump) {
  const Shape rock = modified(Displace{noise_relief({.octaves = 8}, 1), 1}, leaf(Sphere{}));
  const vec3 point(0.3, 1.2, 0.4);
  for (const Shape& shape : {hills(8), rock}) {
    const auto at = [&](float width) { return field_at(GetParam(), shape, {&point, 1}, width)[0]; };
    for (float width = 0.001f; width < 4; width *= 1.05f) EXPECT_NEAR(at(width), at(width * 1.05f), 0.1 * width);
    EXPECT_NE(at(0), at(0.1f));
    EXPECT_EQ(at(10), at(20));
  }
}

}  // namespace
}  // namespace isomarch
