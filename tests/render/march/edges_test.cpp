// Sharp edges, outlines and thin features, which must look as they are at any size of picture.
#include <fmt/core.h>

#include "each_isa.h"
#include "field/random_tree.h"
#include "render/shot.h"

namespace isomarch {
namespace {

ISOMARCH_SUITE_ON_EACH_ISA(Edges);

TEST_P(Edges, ReflectNoLightThatNeitherFaceDoes) {
  const std::string scene = R"(
image: {width: 160, height: 90}
camera: {position: [0, 2, 5], target: [0, 0, 0], fov: 20}
background: 0.5
lights: [{type: sun, direction: [0, 1, 0.45], intensity: 3}]
objects: [{type: box, rotate: [0, 0, 4], material: {color: 0.9, metallic: 1, roughness: 0.1}}])";
  for (const Overrides& change : {Overrides{}, {"image.samples=1"}, {"image.height=32"}, {"objects.0.type=cylinder"}}) {
    EXPECT_LT(std::ranges::max(shot(GetParam(), scene, change).render().color[0]), 0.55)
        << testing::PrintToString(change);
  }
}

TEST_P(Edges, ShowNoColourFromBeyondTheFace) {
  const std::string scene = R"(
image: {width: 160, height: 90}
camera: {position: [4, 3, 6], target: [0, 0, 0], fov: 25}
background: 0.1
lights: [{type: ambient}]
objects:
  - {type: box, size: 2, material: {color: {type: checker, projection: solid, size: 2, offset: 1, colors: [0.9, 0.1]}}})";
  for (const char* position : {"[4, 3, 6]", "[-6, 1.5, 4]", "[5, -5, 5]"}) {
    const Frame frame = shot(GetParam(), scene, {std::string("camera.position=") + position}).render();
    EXPECT_LT(std::ranges::max(frame.color[0]), 0.15) << position;
  }
}

TEST_P(Edges, OfFacesSeenEdgeOnAreCleanAndTakeNoRayOutOfSteps) {
  const Renderer renderer = shot(GetParam(), R"(
image: {width: 480, height: 270}
camera: {projection: orthographic, position: [200, 12, 0], target: [0, 12, 0], height: 40}
background: 0
lights: [{type: ambient}]
objects:
  - type: union
    smooth: 3
    children:
      - {type: box, size: [80, 8, 60], translate: [0, 4, 0]}
      - {type: box, size: [64, 28, 8], translate: [0, 14, -26]})");
  // The top of the slab lies exactly between rows 161 and 162.
  RayCounts counts;
  const Frame frame = renderer.render({70, 156, 1, 12}, counts);
  EXPECT_EQ(counts.out_of_steps, 0U);
  for (int y = 0; y < 12; y++) EXPECT_NEAR(pixel(frame, 0, y), y < 6 ? 0 : 0.8, 1e-4) << y;
}

TEST_P(Edges, OfAWireATenthOfAPixelWideCoverATenth) {
  for (unsigned seed = 0; seed < (is_thorough(GetParam()) ? 12U : 2U); seed++) {
    RandomTrees random(seed);
    const int side = std::array{32, 64, 96}[seed % 3];
    const double degrees = seed % 4 == 0 ? 0 : random.between(0, 40);
    World world = bare_world({0, 0, 10.0 * side}, dvec3(0), side, side);
    world.image.samples = ImageSettings::kAutoSamples;
    world.camera.fov_degrees = 2 * std::atan(0.05) / radians(1);
    if (seed % 2 == 0) world.camera.projection = CameraSettings::Projection::orthographic;
    world.objects = {leaf(Capsule{{-200, 0, 0}, {200, 0, 0}, 0.05f}, {0, random.between(-1, 1), 0}, {0, 0, degrees})};
    const Frame frame = picture(GetParam(), world);
    for (int x = 0; x < side; x++) {
      float column = 0;
      for (int y = 0; y < side; y++) column += pixel(frame, x, y);
      EXPECT_GT(column, 0.04) << "a gap at " << x << ", seed " << seed;
    }
    const double area = mean_of(frame.color[0]) / 0.8 * side * side;
    EXPECT_NEAR(area / (0.1 * side / std::cos(radians(degrees))), 1, 0.2) << seed;
  }
}

TEST_P(Edges, OfEngravedLettersAreAsSharpAsAPixel) {
  // A long, narrow image with one step in it, which is a step of 0.05 in a slab that is 40 pixels long.
  Frame step{256, 16, {Plane(256UL * 16)}};
  for (size_t i = 0; i < step.color[0].size(); i++) step.color[0][i] = i % 256 < 128 ? 0 : 1;
  step.color.resize(3, step.color[0]);
  const std::string file = testing::TempDir() + "step-" + std::to_string(getpid()) + ".pfm";
  write_picture(file, step, {});
  const Renderer renderer = shot(GetParam(), fmt::format(R"(
image: {{width: 40, height: 40}}
camera: {{projection: orthographic, position: [0, 0, 5], target: [0, 0, 0], height: 4}}
objects:
  - type: displace
    amount: -0.05
    texture: {{type: image, file: '{}', axis: z, size: [4, 0.25], offset: [-2, 0], wrap: clamp}}
    child: {{type: box, size: [4, 4, 1]}})",
                                                         file));
  std::filesystem::remove(file);
  EXPECT_NEAR(renderer.probe_pixel(18, 20).position.z, 0.5, 0.002);
  EXPECT_NEAR(renderer.probe_pixel(21, 20).position.z, 0.45, 0.002);
}

ISOMARCH_SUITE_ON_EACH_ISA(Views);

TEST_P(Views, OfAFractalAreAsBrightAtAnySize) {
  const auto brightness = [&](int height) {
    const std::string scene =
        "{camera: {position: [0, 1, 3.2], target: [0, 0, 0]}, background: 0, objects: [{type: mandelbulb}]}";
    const Overrides size{fmt::format("image={{width: {0}, height: {0}, samples: 1}}", height)};
    return mean_of(shot(GetParam(), scene, size).render().color[0]);
  };
  EXPECT_NEAR(brightness(90) / brightness(is_thorough(GetParam()) ? 720 : 180), 1, 0.05);
}

TEST_P(Views, WithParallelRaysAreTheSameFromAnyDistance) {
  const auto from = [&](const std::string& position) {
    return shot(GetParam(),
                "{image: {width: 160, height: 90}, objects: [{type: plane}, {type: box, translate: [0, 0.5, 0]}], "
                "camera: {target: [0, 0.5, 0], projection: orthographic, height: 2.2, position: " +
                    position + "}}")
        .render();
  };
  // The far camera's rays are rounded more coarsely, so one sample in 16 may fall on the other side of an edge.
  EXPECT_LT(errors_between(from("[500, 500.5, 500]"), from("[5, 5.5, 5]")).largest, 1.0 / 16);
}

TEST_P(Views, OfOneShapeAreNotHoledByAGlslShapeElsewhere) {
  const World world = Scene::from_text(R"(
image: {width: 64, height: 64, samples: 1}
camera: {position: [0, 0, 10], target: [0, 0, 0], projection: orthographic, height: 4}
background: [0, 0, 1]
lights: []
objects:
  - {type: box, size: [1, 1, 6], material: {color: 0, emission: [1, 0, 0]}}
  - {type: box, size: [20, 20, 1], translate: [0, 0, -6], material: {color: 0, emission: [0, 1, 0]}}
  - {type: glsl, code: 'float map(vec3 p){return length(p)-0.1;}', translate: [0.7, 0.3, -8]})")
                          .world();
  for (const bool prune : {true, false}) {
    const Frame frame = picture(GetParam(), world, prune);
    EXPECT_EQ(std::ranges::count(frame.color[0], 1.0f), 256);
    EXPECT_EQ(std::ranges::count(frame.color[1], 1.0f), 3840);
  }
}

// A probe traces its pixel alone in a packet, and a picture traces it among 63 others.
TEST_P(Views, GiveAPixelTheSameWhateverElseItsPacketHolds) {
  const World shaders = Scene::from_text(R"(
objects:
  - {type: glsl, code: 'float map(vec3 p) { return length(max(abs(p) - 0.4, 0.0)); }'}
  - {type: glsl, code: 'float map(vec3 p) { return min(length(p) - 0.5, 0.3); }'})")
                            .world();
  for (unsigned seed = 0; seed < (is_thorough(GetParam()) ? 8U : 1U); seed++) {
    RandomTrees random(seed);
    random.with_estimates = false;
    World world = bare_world(seed % 4 == 0 ? dvec3(0, 1, 8) : dvec3(0, 3, 6) + random.within(2), {0, 1, 0}, 32, 32);
    if (seed % 2 == 0) world.camera.projection = CameraSettings::Projection::orthographic;
    world.lights->push_back({.direction = dvec3(0, 1, 0) + random.within(0.8)});
    world.objects = {leaf(HalfSpace{}),  leaf(Cuboid{{0.5f, 0.5f, 2}}),
                     shaders.objects[0], shaders.objects[1],
                     random.tree(1),     random.tree(2)};
    for (Shape& object : std::span(world.objects).subspan(1)) {
      object.placement.translate += dvec3(random.between(-2, 2), 1, random.between(-2, 2));
    }
    const Renderer renderer(world, {.isa = GetParam()});
    const Frame frame = renderer.render();
    for (int i = 0; i < 32 * 32; i++) {
      ASSERT_NEAR(renderer.probe_pixel(i % 32, i / 32).color.x, pixel(frame, i % 32, i / 32), 1e-3) << seed << " " << i;
    }
  }
}

}  // namespace
}  // namespace isomarch
