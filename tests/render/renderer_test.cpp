// Whole pictures: what they must not depend on, and their anti-aliasing.
#include <tbb/global_control.h>
#include <tbb/task_arena.h>

#include <numeric>

#include "each_isa.h"
#include "field/random_tree.h"
#include "render/sampling/sample_pattern.h"
#include "render/worlds.h"

namespace isomarch {
namespace {

World with_samples(World world, int samples) {
  world.image.samples = samples;
  return world;
}

ISOMARCH_SUITE_ON_EACH_ISA(Pictures);

TEST_P(Pictures, AreTheSameOnAnyNumberOfThreads) {
  const World world = with_samples(still_life(), ImageSettings::kAutoSamples);
  const auto on = [&](int threads) {
    const tbb::global_control allowed(tbb::global_control::max_allowed_parallelism, threads);
    return tbb::task_arena(threads).execute([&] { return picture(GetParam(), world); }).color;
  };
  const std::vector<Plane> one = on(1);
  EXPECT_TRUE(one == on(2));
  EXPECT_TRUE(one == on(7));
}

TEST_P(Pictures, RegionMatchesTheWhole) {
  const Renderer renderer(with_samples(still_life(), ImageSettings::kAutoSamples), {.isa = GetParam()});
  const Frame whole = renderer.render();
  RayCounts counts;
  const Frame part = renderer.render({61, 37, 45, 33}, counts);
  for (int y = 0; y < part.height; y++) {
    for (int x = 0; x < part.width; x++)
      ASSERT_EQ(part.color[1][part.index(x, y)], whole.color[1][whole.index(61 + x, 37 + y)]);
  }
}

TEST_P(Pictures, DoNotDependOnTheUnitOrTheOrigin) {
  const Frame plain = picture(GetParam(), still_life());
  for (const World& world : {still_life(0.001), still_life(1000), still_life(1, {10000, -10000, 10000})}) {
    const Frame other = picture(GetParam(), world);
    EXPECT_TRUE(is_finite(other));
    EXPECT_LT(errors_between(plain, other).rms, 0.002);
  }
}

// A power of two changes no rounding, so even a fractal's pixels stay as they are.
TEST_P(Pictures, OfEveryKindOfNodeDoNotDependOnTheUnit) {
  const unsigned seeds = is_thorough(GetParam()) ? 40 : 4;
  for (unsigned seed = 0; seed < seeds; seed++) {
    const auto in_units_of = [&](double unit) {
      World world = bare_world(unit * dvec3(0, 3, 4), unit * dvec3(0, 1, 0), 48, 32);
      world.lights = {{Light{.direction = {-1, 1, 0.5}}}};
      Shape tree = joined(Csg::Kind::unite, 0, {RandomTrees(seed).tree(2)});
      tree.placement = {.scale = dvec3(unit), .translate = {0, unit, 0}};
      world.objects = {leaf(HalfSpace{}), tree};
      return picture(GetParam(), world);
    };
    EXPECT_LT(errors_between(in_units_of(0x1p-10), in_units_of(0x1p10)).largest, 1e-3) << seed;
  }
}

TEST_P(Pictures, OddSizesShowWhatALargerPictureAveragesTo) {
  for (const auto& [width, height] : {std::pair{1, 1}, std::pair{1001, 7}}) {
    World world = with_samples(still_life(), ImageSettings::kAutoSamples);
    world.image.width = width;
    world.image.height = height;
    const Frame small = picture(GetParam(), world);
    world.image = {.width = width * 6, .height = height * 6, .samples = 1};
    const Frame large = picture(GetParam(), world);
    const auto mean = [](const Plane& plane) {
      return std::accumulate(plane.begin(), plane.end(), 0.0) / static_cast<double>(plane.size());
    };
    EXPECT_TRUE(is_finite(small));
    EXPECT_NEAR(mean(small.color[0]), mean(large.color[0]), 0.06);
  }
}

TEST_P(Pictures, HorizonIsWhereItShouldBe) {
  World world = bare_world({0, 1, 0}, {0, 1, -5}, 64, 101);
  world.objects = {painted(leaf(HalfSpace{}), add_material(world, checker(0.05, 1, 0)))};
  const Frame frame = picture(GetParam(), with_samples(world, ImageSettings::kAutoSamples));
  EXPECT_TRUE(is_finite(frame));
  EXPECT_EQ(frame.color[0][frame.index(20, 49)], 0);
  EXPECT_NEAR(frame.color[0][frame.index(20, 50)], 0.25, 0.04);
  EXPECT_NEAR(frame.color[0][frame.index(20, 51)], 0.5, 0.02);
}

TEST_P(Pictures, AutoSamplesBeatEightWithFewerRays) {
  World world = still_life();
  const Frame truth = picture(best_isa(), with_samples(world, 128));
  RayCounts counts;
  const Frame adaptive =
      Renderer(with_samples(world, ImageSettings::kAutoSamples), {.isa = GetParam()}).render({0, 0, 150, 100}, counts);
  EXPECT_LT(errors_between(adaptive, truth).rms,
            errors_between(picture(GetParam(), with_samples(world, 8)), truth).rms);
  EXPECT_LT(counts.rays, 3U * 150 * 100);
}

TEST_P(Pictures, ThinFeaturesDoNotDropOut) {
  // A wire a tenth of a pixel thick, which drifts across two rows.
  World world = bare_world({0, 0, 10}, dvec3(0), 100, 100);
  world.camera.projection = CameraSettings::Projection::orthographic;
  world.camera.height = 100;
  world.objects = {leaf(Cuboid{{60, 0.05f, 0.05f}}, dvec3(0), {0, 0, 1.2})};
  const Frame frame = picture(GetParam(), with_samples(world, ImageSettings::kAutoSamples));
  for (int x = 0; x < 100; x++) {
    double coverage = 0;
    for (int y = 45; y < 55; y++) coverage += frame.color[0][frame.index(x, y)] / 0.8;
    EXPECT_GT(coverage, 0.09) << x;
    EXPECT_LT(coverage, 0.32) << x;
  }
}

TEST_P(Pictures, PixelIsEmissionPlusColourTimesTheLights) {
  World world = bare_world({0, 5, 0}, dvec3(0));
  world.image.exposure_stops = 1;
  world.materials[0] = {.color = {vec3(0.5f)}, .emission = {vec3(0.125f)}};
  world.lights = {{Light{.radiance = vec3(2), .direction = {3, 4, 0}}, Light{.kind = Light::Kind::ambient}}};
  world.objects = {leaf(HalfSpace{})};
  EXPECT_NEAR(picture(GetParam(), world).color[2][77], 2 * (0.125 + 0.5 * (2 * 0.8 + 1)), 1e-3);
}

TEST_P(Pictures, DefaultCameraFramesTheBoundedObjects) {
  for (const auto& [width, height] : {std::pair{90, 60}, std::pair{40, 90}}) {
    World world = bare_world({}, {}, width, height);
    world.camera = {};
    world.objects = {leaf(Cuboid{{30, 10, 20}}, {500, 0, -70})};
    const Frame frame = picture(GetParam(), world);
    for (int y = 0; y < height; y++) {
      for (int x = 0; x < width; x += (y == 0 || y == height - 1) ? 1 : width - 1)
        EXPECT_EQ(frame.color[0][frame.index(x, y)], 0);
    }
    EXPECT_GT(std::ranges::count(frame.color[0], 0.8f), width * height / 10);
  }
}

TEST(SamplePattern, IsCentredAndFillsEveryRowAndColumn) {
  for (const int count : {1, 2, 3, 4, 5, 8, 16, 64, 1000}) {
    std::vector<int> rows(count);
    std::vector<int> columns(count);
    for (const vec2& offset : sample_pattern(count)) {
      columns.at(static_cast<size_t>(offset.x * count))++;
      rows.at(static_cast<size_t>(offset.y * count))++;
    }
    EXPECT_EQ(rows, std::vector<int>(count, 1));
    EXPECT_EQ(columns, rows);
  }
  EXPECT_EQ(sample_pattern(1).front(), vec2(0.5f));
}

}  // namespace
}  // namespace isomarch
