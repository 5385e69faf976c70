// Which material a point of a shape shows, and in which frame.
#include "each_isa.h"
#include "render/renderer.h"
#include "scene/scene_text.h"

namespace isomarch {
namespace {

// Seen along -z, at (x, y).
PixelProbe probe_at(Isa isa, const std::string& node, double x, double y) {
  World world = world_of("{image: {width: 1001, height: 1001}, objects: [" + node + "]}");
  world.camera.position = {x, y, 10};
  world.camera.target = {x, y, 0};
  world.camera.fov_degrees = 5;
  const PixelProbe probe = Renderer(world, {.isa = isa}).probe_pixel(500, 500);
  EXPECT_TRUE(probe.hit) << node;
  return probe;
}

float albedo_at(Isa isa, const std::string& node, double x, double y) { return probe_at(isa, node, x, y).albedo.x; }

const std::string kBlackAndWhite =
    "children: [{type: sphere, translate: [-0.5, 0, 0], material: {color: 0}}, "
    "{type: sphere, translate: [0.5, 0, 0], material: {color: 1}}]";
// Its colour is x, from 0 to 1.
const std::string kRuler = "material: {color: {type: gradient, axis: z}}";

ISOMARCH_SUITE_ON_EACH_ISA(ShapeMaterials);

TEST_P(ShapeMaterials, BlendAcrossSmoothAndChamferedJoins) {
  for (const std::string blend : {"smooth", "chamfer"}) {
    const std::string node = "{type: union, " + blend + ": 0.4, " + kBlackAndWhite + "}";
    EXPECT_EQ(albedo_at(GetParam(), node, -1, 0), 0);
    EXPECT_NEAR(albedo_at(GetParam(), node, 0, 0), 0.5, 1e-3);
    EXPECT_NEAR(albedo_at(GetParam(), node, 0.15, 0), 0.75, 0.1);
    EXPECT_EQ(albedo_at(GetParam(), node, 1, 0), 1);
  }
  EXPECT_NEAR(albedo_at(GetParam(), "{type: morph, amount: 0.3, " + kBlackAndWhite + "}", 0, 0), 0.3, 1e-6);
}

TEST_P(ShapeMaterials, ACutShowsTheCuttersOwnMaterial) {
  const std::string cut =
      "{type: subtract, children: [{type: box, material: {color: 0.25}}, "
      "{type: sphere, radius: 0.3, translate: [0, 0, 0.5]";
  EXPECT_EQ(albedo_at(GetParam(), cut + ", material: {color: 1}}]}", 0, 0), 1);
  EXPECT_EQ(albedo_at(GetParam(), cut + ", material: {color: 1}}]}", 0.4, 0), 0.25);
  EXPECT_EQ(albedo_at(GetParam(), cut + "}]}", 0, 0), 0.25);
}

TEST_P(ShapeMaterials, APlainCutShowsTheSolidBesideAPaintedOne) {
  const std::string cuts =
      "{type: subtract, material: {color: 0.25}, children: [{type: box, size: 4}, "
      "{type: box, size: [2, 9, 9], translate: [-1, 0, 0], material: {color: 1}}, "
      "{type: box, size: [9, 9, 4], translate: [0, 0, 2]}]}";
  for (const double x : {0.001, 0.01, 0.5}) EXPECT_EQ(albedo_at(GetParam(), cuts, x, 0), 0.25) << x;
}

TEST_P(ShapeMaterials, FollowWarpsAndCopies) {
  const std::string plate = "child: {type: box, size: [2, 4, 0.02], " + kRuler + "}}";
  const std::string bead = "child: {type: sphere, radius: 0.4, translate: [1, 0, 0], " + kRuler + "}}";
  const auto at = [](const std::string& node, double x, double y) { return albedo_at(GetParam(), node, x, y); };
  EXPECT_NEAR(at("{type: twist, angle: 60, " + plate, 0.25, 1), 0.5, 0.02);
  EXPECT_NEAR(at("{type: bend, angle: 57.29578, " + plate, 2 * std::sin(0.5), 1 - 2 * std::cos(0.5)), 0.5, 0.002);
  EXPECT_NEAR(at("{type: elongate, by: [2, 0, 0], " + plate, 1.25, 0), 0.25, 0.002);
  EXPECT_NEAR(at("{type: shell, scale: [2, 1, 1], " + plate, 0.5, 0), 0.25, 0.002);
  EXPECT_NEAR(at("{type: mirror, " + bead, -1.25, 0), 0.25, 0.002);
  EXPECT_NEAR(at("{type: ring, count: 2, " + bead, -1.25, 0), 0.25, 0.002);
  EXPECT_NEAR(at("{type: repeat, spacing: [0.6, 0, 0], " + bead, 7.25, 0), 0.25, 0.002);
}

TEST_P(ShapeMaterials, ABumpIsScaledAsTheShapeIsAlongItsNormal) {
  // Before scaling, the face toward z rises by 0.2 for each unit of x.
  const std::string bump = "material: {bump: {texture: {type: gradient, axis: z, offset: [-0.5, 0]}, amount: 0.2}}}";
  for (const auto& [scale, slope] : std::vector<std::pair<std::string, double>>{
           {"3", 0.2}, {"[1, 5, 1]", 0.2}, {"[1, 0.2, 1]", 0.2}, {"[10, 10, 1]", 0.02}, {"[1, 1, -2]", 0.4}}) {
    const vec3 normal = probe_at(GetParam(), "{type: box, scale: " + scale + ", " + bump, 0, 0).normal;
    EXPECT_NEAR(-normal.x / normal.z, slope, 2e-3) << scale;
  }
}

TEST_P(ShapeMaterials, EveryFractalOffersItsOrbitTrap) {
  for (const std::string type : {"mandelbulb", "mandelbox", "menger", "sierpinski", "julia"}) {
    const std::string node = "{type: mirror, axes: z, material: {color: {type: orbit}}, child: {type: " + type + "}}";
    World world = world_of("{image: {width: 32, height: 32}, objects: [" + node + "]}");
    const Renderer renderer(world, {.isa = GetParam()});
    float least = 1;
    float greatest = 0;
    for (int i = 0; i < 64; i++) {
      const PixelProbe probe = renderer.probe_pixel(12 + i % 8, 12 + i / 8);
      if (!probe.hit) continue;
      least = std::min(least, probe.albedo.x);
      greatest = std::max(greatest, probe.albedo.x);
    }
    EXPECT_GE(least, 0) << type;
    EXPECT_LE(greatest, 1) << type;
    EXPECT_GT(greatest - least, 0.1) << type;
  }
}

}  // namespace
}  // namespace isomarch
