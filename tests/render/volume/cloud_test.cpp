#include <numbers>
#include <numeric>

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

// A lone cumulus under a low sun from the right.
World cumulus(Lighting lighting) {
  World world = bare_world({0, 1, 35}, {0, 10, 0}, 192, 108);
  world.camera.fov_degrees = 20;
  world.lights = {{Light{.direction = {1, 0.15, 0.2}}}};
  world.volumes = {{.shape = leaf(Sphere{5}, {0, 10, 0}), .lighting = lighting}};
  world.volumes[0].shape.placement.scale = {1.8, 1, 1.2};
  return world;
}

// A sheet with no end, from below.
World overcast(Lighting lighting) {
  World world = bare_world(dvec3(0), {0, 3, -4}, 192, 108);
  world.lights = {{Light{.direction = {-0.7, 0.3, 0.1}}}};
  const Shape sheet =
      joined(Csg::Kind::intersect, 0, {leaf(HalfSpace{}, {0, 3, 0}), leaf(HalfSpace{}, {0, 2, 0}, {180, 0, 0})});
  world.volumes = {{.shape = sheet, .lighting = lighting}};
  return world;
}

double mean_red(const Frame& frame) {
  return std::accumulate(frame.color[0].begin(), frame.color[0].end(), 0.0) /
         static_cast<double>(frame.color[0].size());
}

TEST_P(Clouds, DerivativeIsCloseToMarched) {
  // Without the light grids, the error under the sheet is 0.14.
  for (const auto scene : {cumulus, overcast}) {
    const Frame marched = picture(GetParam(), scene(Lighting::marched));
    EXPECT_GT(mean_red(marched), 0.03);
    EXPECT_LT(errors_between(picture(GetParam(), scene(Lighting::derivative)), marched).rms, 0.04);
  }
}

TEST_P(Clouds, HaveALitSideAndAShadedSide) {
  const Frame frame = picture(GetParam(), cumulus(Lighting::automatic));
  std::array<double, 3> thirds{};
  for (size_t i = 0; i < frame.color[0].size(); i++) thirds.at(i % 192 / 64) += frame.color[0][i];
  EXPECT_GT(thirds[2], 5 * thirds[0]);
}

TEST_P(Clouds, ShadeEachOther) {
  // Out of sight, a slab of optical depth 10 leaves exp(-2) of the diffused light, and next to none of the beam.
  for (const float edge : {0.0f, 0.5f}) {
    World world = sunlit_ball(Lighting::automatic, 1);
    const double alone = mean_red(picture(GetParam(), world));
    world.volumes.push_back({.shape = leaf(Cuboid{{1, 9, 9}}, {20, 0, 0}),
                             .density = Paint{vec3(1)},
                             .edge = edge,
                             .extinction = 10 / (2 - edge)});
    const double share = mean_red(picture(GetParam(), world)) / alone;
    EXPECT_GT(share, 0.7 * std::exp(-2));
    EXPECT_LT(share, 1.1 * std::exp(-2));
  }
}

TEST_P(Clouds, AreDarkUnderARoof) {
  for (const Lighting lighting : {Lighting::derivative, Lighting::marched}) {
    for (const std::optional<Paint>& density : {std::optional<Paint>(), std::optional(Paint{vec3(1)})}) {
      World world = bare_world({0, 0, 7}, dvec3(0), 33, 33);
      world.lights = {{Light{.direction = {0, 1, 0}}}};
      world.volumes = {{.shape = leaf(Sphere{1}), .density = density, .extinction = 2.0f, .lighting = lighting}};
      const float open = centre(GetParam(), world).x;
      EXPECT_GT(open, 0.1);
      world.objects = {leaf(Cuboid{{10, 0.1f, 10}}, {0, 2, 0})};
      EXPECT_EQ(centre(GetParam(), world).x, 0);
      world.objects[0].placement.translate.x = 12;
      EXPECT_NEAR(centre(GetParam(), world).x, open, 1e-3);
    }
  }
}

TEST_P(Clouds, AreDarkUnderASheetThatCutsThem) {
  World world = bare_world({0, -1, 9}, dvec3(0), 96, 54);
  world.lights = {{Light{.direction = {0.2, 1, 0.1}}}};
  world.volumes = {{.shape = leaf(Ellipsoid{{4, 2.5f, 2}})}};
  EXPECT_GT(std::ranges::max(picture(GetParam(), world).color[0]), 0.2);
  world.objects = {leaf(Cuboid{{15, 0.025f, 15}})};
  EXPECT_LT(std::ranges::max(picture(GetParam(), world).color[0]), 0.002);
}

TEST_P(Clouds, ShowAShadowsEdgeWhereTheSolidPutsIt) {
  // The lamp is at height 6, and the slab's edge at x = 1 and height 3. So at height 0 the shadow ends at x = 2.
  World world = bare_world({0, 0, 20}, dvec3(0), 101, 101);
  world.lights = {{Light{.kind = Light::Kind::point, .radiance = vec3(40), .softness = 0, .position = {0, 6, 0}}}};
  world.objects = {leaf(Cuboid{{1, 0.01f, 5}}, {0, 3, 0})};
  world.volumes = {{.shape = leaf(Cuboid{{5, 2, 0.5f}}), .density = Paint{vec3(1)}, .extinction = 0.1f}};
  world.camera.fov_degrees = 5;
  const auto seen_at = [&](double x) {
    world.camera.position = {x, 0, 20};
    world.camera.target = {x, 0, 0};
    return centre(GetParam(), world).x;
  };
  EXPECT_EQ(seen_at(1.95), 0);
  EXPECT_GT(seen_at(2.15), 0.95 * seen_at(2.5));
  EXPECT_GT(seen_at(2.5), 0.02);
}

TEST_P(Clouds, DoNotPopAsTheCameraMoves) {
  // The camera circles a point of the cloud and backs away to twice as far, through a change of the grid's level.
  World world = cumulus(Lighting::automatic);
  world.image.width = world.image.height = 101;
  std::vector<float> seen;
  for (int frame = 0; frame < 60; frame++) {
    const double angle = 0.002 * frame;
    world.camera.position =
        dvec3(0, 10, 0) + dvec3(std::sin(angle), 0, std::cos(angle)) * (25 * std::exp2(frame / 60.0));
    seen.push_back(centre(GetParam(), world).x);
  }
  for (size_t i = 2; i < seen.size(); i++) EXPECT_NEAR(seen[i - 1], 0.5 * (seen[i - 2] + seen[i]), 0.02 * seen[i]);
}

TEST_P(Clouds, DoNotDependOnTheRegion) {
  const World world = overcast(Lighting::automatic);
  const Frame whole = picture(GetParam(), world);
  RayCounts counts;
  const Frame part = Renderer(world, {.isa = GetParam()}).render({70, 20, 1, 1}, counts);
  EXPECT_EQ(part.color[0][0], whole.color[0][20 * 192 + 70]);
}

TEST_P(Clouds, HaveNothingBelowAFlatBase) {
  // The base is 0.27 of the thickness above the shape's lowest point, which puts it at -0.92.
  World world = before_white({{.shape = leaf(Sphere{2}), .color = vec3(0), .coverage = 1.0f}});
  const auto passed_at = [&](double y) {
    world.camera.position = {0, y, 10};
    world.camera.target = {0, y, 0};
    return centre(GetParam(), world).x;
  };
  EXPECT_LT(passed_at(-0.95), 0.1);
  world.volumes[0].flat_base = true;
  EXPECT_EQ(passed_at(-0.95), 1);
  EXPECT_LT(passed_at(-0.7), 0.1);
}

TEST_P(Clouds, OfManyPartsAreTheSameWhenPruned) {
  std::vector<Shape> balls;
  balls.reserve(49);
  for (int i = 0; i < 49; i++) balls.push_back(leaf(Sphere{0.4f}, dvec3(i % 7 - 3, i / 7 - 3, i % 3)));
  const Shape all = joined(Csg::Kind::unite, 0, balls);
  World world = before_white({{.shape = all, .density = Paint{vec3(1)}, .extinction = 1.0f, .color = vec3(0)}}, 49);
  EXPECT_NEAR(centre(GetParam(), world).x, std::exp(-0.8), 5e-3);
  world.volumes = {{.shape = joined(Csg::Kind::subtract, 0, {all, leaf(Sphere{1.5f})}), .edge = 0.2f}};
  EXPECT_LT(errors_between(picture(GetParam(), world), picture(GetParam(), world, false)).largest, 1e-4);
}

TEST_P(Clouds, HaveNoStreaksAlongASharpEdge) {
  // Each ray cuts a corner off a long box, over a chord that is twice its depth below the edge.
  World world = before_white({{.shape = leaf(Cuboid{{50, 1, 1}}, {0, -std::numbers::sqrt2, 0}, {45, 0, 0}),
                               .density = Paint{vec3(1)},
                               .extinction = 2.0f,
                               .color = vec3(0)}},
                             2001);
  for (int i = 1; i <= 12; i++) {
    const double depth = 0.005 * i;
    world.camera.position = {0, -depth, 10};
    world.camera.target = {0, -depth, 0};
    EXPECT_NEAR(centre(GetParam(), world).x, std::exp(-2 * 2 * depth), 6e-3);
  }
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
