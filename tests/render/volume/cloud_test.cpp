#include "each_isa.h"
#include "render/worlds.h"

namespace isomarch {
namespace {

using Lighting = Volume::Lighting;

Volume slab(float thickness, double z, float density, const vec3& color = vec3(0)) {
  return {.shape = leaf(Cuboid{{50, 50, thickness / 2}}, {0, 0, z}),
          .density = Paint{vec3(density)},
          .extinction = 1.5f,
          .color = color};
}

// Looks along -z at a white background.
World before_white(std::vector<Volume> volumes, int size = 101) {
  World world = bare_world({0, 0, 10}, dvec3(0), size, size);
  world.background.zenith = world.background.horizon = world.background.ground = vec3(1);
  world.volumes = std::move(volumes);
  return world;
}

vec3 centre(Isa isa, const World& world) {
  return Renderer(world, {.isa = isa}).probe_pixel(world.image.width / 2, world.image.height / 2).color;
}

World sunlit_ball(Lighting lighting, int suns) {
  World world = bare_world({0, 0, 5}, dvec3(0), 32, 32);
  world.lights = std::vector<Light>(suns, Light{.direction = {1, 0, 0}});
  world.volumes = {{.shape = leaf(Sphere{1.6f}), .lighting = lighting}};
  return world;
}

ISOMARCH_SUITE_ON_EACH_ISA(Clouds);

TEST_P(Clouds, SlabPassesWhatBeerAndLambertSayAtAnySize) {
  for (const int size : {1, 9, 101, 4001}) {
    EXPECT_NEAR(centre(GetParam(), before_white({slab(0.8f, 0, 0.7f)}, size)).x, std::exp(-1.5 * 0.7 * 0.8), 1e-3);
  }
  // An edge fades in on both faces, and takes its own width off the thickness.
  World world = before_white({slab(2, 0, 0.5f)});
  world.volumes[0].edge = 0.6f;
  EXPECT_NEAR(centre(GetParam(), world).x, std::exp(-1.5 * 0.5 * 1.4), 1e-3);
  // A chord of a ball, which its box does not give away.
  world.volumes = {
      {.shape = leaf(Sphere{1}, {0.6, 0, 0}), .density = Paint{vec3(1)}, .extinction = 0.5f, .color = vec3(0)}};
  EXPECT_NEAR(centre(GetParam(), world).x, std::exp(-0.5 * 1.6), 2e-3);
}

TEST_P(Clouds, MixWithEachOtherAndWithSurfaces) {
  const vec3 red(1, 0, 0);
  const vec3 green(0, 1, 0);
  World world = before_white({slab(1, 0, 0.4f, red), slab(1, 0, 0.4f, green)});
  const vec3 overlapping = centre(GetParam(), world);
  EXPECT_NEAR(overlapping.z, std::exp(-1.5 * 0.8), 1e-3);
  EXPECT_NEAR(overlapping.x, overlapping.y, 1e-4);

  world.volumes = {slab(1, -2, 0.4f, red), slab(1, 2, 0.4f, green)};
  const vec3 apart = centre(GetParam(), world);
  EXPECT_NEAR((apart.x - apart.z) / (apart.y - apart.z), std::exp(-1.5 * 0.4), 0.01);

  // A wall of 0.8 through the middle of the near slab, and then the camera there.
  world.volumes = {slab(1, -2, 0.4f), slab(1, 2, 0.4f)};
  world.objects = {leaf(HalfSpace{}, {0, 0, 2}, {90, 0, 0})};
  EXPECT_NEAR(centre(GetParam(), world).x, 0.8 * std::exp(-1.5 * 0.4 * 0.5), 1e-3);
  world.objects.clear();
  world.camera.position = {0, 0, 2};
  EXPECT_NEAR(centre(GetParam(), world).x, std::exp(-1.5 * 0.4 * 1.5), 1e-3);
}

TEST_P(Clouds, InARowAddTheirDepthsAndTheirCosts) {
  const auto row = [](int count) {
    std::vector<Volume> slabs;
    slabs.reserve(count);
    for (int i = 0; i < count; i++) slabs.push_back(slab(0.4f, -0.5 * (i * 7 % count), 0.02f));
    return before_white(std::move(slabs));
  };
  EXPECT_NEAR(centre(GetParam(), row(100)).x, std::exp(-1.5 * 0.02 * 0.4 * 100), 2e-3);
  const auto samples = [&](int count) {
    RayCounts counts;
    Renderer(row(count), {.isa = GetParam()}).render({50, 50, 1, 1}, counts);
    return counts.density_samples;
  };
  EXPECT_LT(samples(100), 2 * 100 * samples(1));
}

TEST_P(Clouds, CastShadowsAndShowInMirrors) {
  // The slab is behind the camera, which faces a wall.
  World world = before_white({slab(1, 20, 0.6f)});
  world.lights = {{Light{.direction = {0, 0, 1}}}};
  world.objects = {leaf(HalfSpace{}, dvec3(0), {90, 0, 0})};
  EXPECT_NEAR(centre(GetParam(), world).x, 0.8 * std::exp(-1.5 * 0.6), 2e-3);

  world.lights->clear();
  world.materials[0].color = world.materials[0].metallic = {vec3(1)};
  world.materials[0].roughness = {vec3(0)};
  EXPECT_NEAR(centre(GetParam(), world).x, std::exp(-1.5 * 0.6), 5e-3);
}

TEST_P(Clouds, AreBrighterTowardTheSun) {
  for (const Lighting lighting : {Lighting::derivative, Lighting::gradient, Lighting::marched}) {
    const Frame frame = picture(GetParam(), sunlit_ball(lighting, 1));
    std::array<double, 2> halves{};
    for (size_t i = 0; i < frame.color[0].size(); i++) halves.at(i % 32 / 16) += frame.color[0][i];
    EXPECT_TRUE(is_finite(frame));
    EXPECT_GT(halves[1], 1.4 * halves[0]);
  }
}

TEST_P(Clouds, DerivativeTakesOneMoreSampleForEachLight) {
  const auto samples = [&](Lighting lighting, int suns) {
    RayCounts counts;
    Renderer(sunlit_ball(lighting, suns), {.isa = GetParam()}).render({0, 0, 32, 32}, counts);
    return counts.density_samples;
  };
  const uint64_t unlit = samples(Lighting::derivative, 0);
  const uint64_t each = samples(Lighting::derivative, 1) - unlit;
  EXPECT_GT(each, 0U);
  EXPECT_LE(each, unlit);
  EXPECT_EQ(samples(Lighting::derivative, 4), unlit + 4 * each);
  EXPECT_EQ(samples(Lighting::gradient, 1), unlit + 3 * each);
  EXPECT_EQ(samples(Lighting::automatic, 2), unlit + 2 * each);
  EXPECT_EQ(samples(Lighting::automatic, 4), unlit + 3 * each);
}

TEST_P(Clouds, DoNotDependOnTheUnit) {
  World small = sunlit_ball(Lighting::automatic, 1);
  small.camera.position = {0, 0, 0.005};
  small.volumes[0].shape.placement.scale = dvec3(0.001);
  EXPECT_LT(errors_between(picture(GetParam(), small), picture(GetParam(), sunlit_ball(Lighting::automatic, 1))).rms,
            0.002);
}

}  // namespace
}  // namespace isomarch
