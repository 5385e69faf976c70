// Faces that lie exactly on each other, as modellers write them, where a field is 0 and yet there is no surface.
#include <fmt/core.h>

#include <random>

#include "each_isa.h"
#include "field/compile/open_cuts.h"
#include "field/evaluate/measure.h"
#include "render/renderer.h"
#include "scene/scene_text.h"

namespace isomarch {
namespace {

ISOMARCH_SUITE_ON_EACH_ISA(TouchingFaces);

// Straight down at (x, z), under a wide sun that is straight up.
PixelProbe from_above(Isa isa, const std::string& objects, double x = 0, double z = 0) {
  World world = world_of("{lights: [{type: sun, direction: [0, 1, 0], softness: 0.1}], objects: [" + objects + "]}");
  world.image = {.width = 1001, .height = 1001};
  world.camera = {.position = dvec3(x, 5, z), .target = dvec3(x, 0, z), .fov_degrees = 5};
  return Renderer(world, {.isa = isa}).probe_pixel(500, 500);
}

std::string cut_of(const std::string& solid, const std::string& cutters, const std::string& keys = "") {
  return fmt::format("{{type: subtract, {} children: [{}, {}]}}", keys, solid, cutters);
}

const std::string kFloorBelow = "{type: plane, translate: [0, -0.5, 0]}, ";
const std::string kSlab = "{type: box, size: [4, 1, 4]}";

TEST_P(TouchingFaces, AHoleIsOpenAndLitHoweverLittleItsCutterSticksOut) {
  for (const std::string cutter :
       {"type: cylinder", "type: box", "type: prism", "type: cone, top_radius: 0.7", "type: box, rotate: [90, 30, 0]",
        "type: extrude, profile: {type: circle}", "type: box, size: [1, 0.5, 1], scale: [1, -2, 1]",
        "type: cylinder, height: 1.01", "type: box, size: 1.2, round: 0.05", "type: use, shape: {type: box}",
        "type: elongate, by: [1, 0, 0], child: {type: cylinder}"}) {
    const PixelProbe probe = from_above(GetParam(), kFloorBelow + cut_of(kSlab, "{" + cutter + "}"));
    EXPECT_NEAR(probe.position.y, -0.5, 1e-3) << cutter;
    EXPECT_NEAR(probe.color.x, 0.8, 1e-3) << cutter;
  }
}

TEST_P(TouchingFaces, CopiesOfAHoleAreOpenBesideABoss) {
  const std::string hole = "child: {type: cylinder, radius: 0.3, translate: [1.5, 0, 0]}}";
  for (const std::string blend : {"0", "0.05"}) {
    const std::string flange = "{type: union, smooth: " + blend + ", children: [" + kSlab +
                               ", {type: cylinder, radius: 0.5, translate: [0, 1, 0]}]}";
    for (const std::string& holes :
         {"{type: ring, " + hole, "{type: mirror, " + hole,
          std::string("{type: repeat, spacing: [3, 0, 0], count: 2, child: {type: cylinder, radius: 0.3}}")}) {
      EXPECT_FALSE(from_above(GetParam(), cut_of(flange, holes), -1.5).hit) << flange << holes;
    }
  }
}

TEST_P(TouchingFaces, AHoleOpensIntoAnother) {
  const std::string lower = "{type: cylinder, radius: 0.2, height: 0.5, translate: [0, -0.25, 0]}";
  for (const std::string upper : {"type: cylinder, height: 0.5", "type: box, size: [0.4, 0.5, 0.4]"}) {
    const std::string both = lower + ", {" + upper + ", translate: [0, 0.25, 0]}";
    EXPECT_FALSE(from_above(GetParam(), cut_of(kSlab, both)).hit) << upper;
    EXPECT_FALSE(from_above(GetParam(), cut_of(kSlab, "{type: union, children: [" + both + "]}")).hit) << upper;
  }
}

TEST_P(TouchingFaces, AHoleOpensIntoAHollow) {
  const std::string hole = "{type: cylinder, height: 0.25, translate: [0, 0.375, 0]}";
  for (const std::string& hollow :
       {cut_of(kSlab, "{type: box, size: [3, 0.5, 3]}"),
        std::string("{type: shell, thickness: 0.25, child: {type: box, size: [4, 0.75, 4]}}")}) {
    EXPECT_NEAR(from_above(GetParam(), cut_of(hollow, hole)).position.y, -0.25, 1e-3) << hollow;
  }
}

TEST_P(TouchingFaces, AThinLidThatIsMeantStays) {
  EXPECT_NEAR(from_above(GetParam(), cut_of(kSlab, "{type: box, size: 0.999}")).position.y, 0.5, 1e-3);
}

TEST_P(TouchingFaces, AnOffsetOfAFlushHoleHasNoLid) {
  EXPECT_FALSE(from_above(GetParam(), "{type: offset, child: " + cut_of(kSlab, "{type: cylinder}") + "}").hit);
}

TEST_P(TouchingFaces, ACuttersTextureAndTheProbedFieldAreAsWritten) {
  const std::string pocket = cut_of(kSlab,
                                    "{type: box, translate: [0, 0.1, 0], material: {color: {type: height, "
                                    "offset: [0, -0.75, 0]}}}");
  EXPECT_NEAR(from_above(GetParam(), pocket).albedo.x, 0.25, 1e-3);
  const Renderer renderer(world_of("objects: [" + pocket + "]"), {.isa = GetParam()});
  EXPECT_NEAR(renderer.probe_point({0, 0.55, 0}).distance, 0.05, 1e-6);
}

// Sizes and places are multiples of a quarter, so that many faces meet.
class BlockTrees {
 public:
  explicit BlockTrees(unsigned seed) : random_(seed) {}

  std::string cut(int depth) {
    const std::string blend = pick({"", "", "smooth: 0.2,", "chamfer: 0.1,"});
    // A blend would thicken the lid of a flush cut within it, so opening that one does change the solid.
    inner_cut_ = blend.empty() ? "subtract" : "intersect";
    const std::string cutters = node(depth) + ", " + node(depth) + ", " + node(depth);
    std::string solid = fmt::format("{{type: {}, children: [{{type: box, size: 2}}, {}]}}",
                                    pick({"union", "union", inner_cut_}), node(depth));
    if (random_() % 8 == 0) solid = fmt::format("{{type: shell, thickness: 0.5, child: {}}}", node(0));
    return cut_of(solid, cutters, blend);
  }

 private:
  std::string pick(std::initializer_list<const char*> words) { return std::data(words)[random_() % words.size()]; }
  double quarters(int least, int most) { return (least + static_cast<int>(random_() % (most - least + 1))) / 4.0; }

  std::string node(int depth) {
    const std::string place =
        fmt::format("translate: [{}, {}, {}], {}", quarters(-4, 4), quarters(-4, 4), quarters(-4, 4),
                    pick({"", "", "rotate: [90, 0, 0],", "rotate: [0, 30, 0],", "scale: [1, -2, 1],"}));
    if (depth > 0 && random_() % 2 == 0) {
      if (random_() % 2 == 0) {
        return fmt::format("{{{} type: {}, children: [{}, {}]}}", place, pick({"union", "intersect", inner_cut_}),
                           node(depth - 1), node(depth - 1));
      }
      return fmt::format("{{{} type: {}, child: {}}}", place,
                         pick({"mirror, axes: [x, y]", "ring, count: 3", "repeat, spacing: [1, 1, 0], count: 2",
                               "elongate, by: [1, 0.5, 0]"}),
                         node(depth - 1));
    }
    const double length = 2 * quarters(1, 4);
    if (random_() % 2 == 0) {
      return fmt::format("{{{} type: box, size: [{}, {}, 1], round: {}}}", place, 2 * quarters(1, 4), length,
                         pick({"0", "0", "0.2"}));
    }
    return fmt::format("{{{} type: {}, height: {}}}", place,
                       pick({"cylinder", "cylinder, radius: 0.25, round: 0.1", "cone, top_radius: 0.2", "prism",
                             "extrude, profile: {type: star}"}),
                       length);
  }

  std::mt19937 random_;
  const char* inner_cut_ = nullptr;
};

TEST(OpenCuts, NeverChangeTheSolid) {
  std::mt19937 random(1);
  std::uniform_real_distribution<float> coordinate(-2.5f, 2.5f);
  std::vector<vec3> points(4096);
  for (vec3& point : points) point = {coordinate(random), coordinate(random), coordinate(random)};

  int opened = 0;
  for (unsigned seed = 0; seed < 200; seed++) {
    const std::string tree = BlockTrees(seed).cut(2);
    World world = world_of("objects: [" + tree + "]");
    const auto written = measure(best_isa(), Tape(world.objects, dvec3(0), Overhangs::ignored), points);
    const auto longer = measure(best_isa(), Tape(world.objects, dvec3(0)), points);
    int differing = 0;
    for (size_t i = 0; i < points.size(); i++) {
      ASSERT_GT(written[i].field * longer[i].field, -1e-8) << tree;
      differing += std::abs(written[i].field - longer[i].field) > 0.01 ? 1 : 0;
    }
    opened += differing > 0 ? 1 : 0;
  }
  EXPECT_GT(opened, 100);
}

// A block less a nut keeps a pillar where the nut's hole is. A lid on that hole would cut the pillar off.
TEST(OpenCuts, LeaveNoLidForABlendToThicken) {
  const std::string nut = cut_of("{type: box, size: 2}", "{type: cylinder, radius: 0.5, height: 2}");
  World world = world_of("objects: [" + cut_of("{type: box, size: 4}", nut, "smooth: 0.2,") + "]");
  const std::vector<vec3> end_of_pillar{{0, 1, 0}};
  EXPECT_NEAR(measure(best_isa(), Tape(world.objects, dvec3(0)), end_of_pillar)[0].field, -0.5, 1e-5);
}

TEST_P(TouchingFaces, ALathesAxisIsNoSurface) {
  for (const std::string keys :
       {"profile: {type: polygon, points: [[0, -2], [1, -2], [1, 2], [0, 2]]}",
        "profile: {type: polygon, points: [[0, -2], [-1, -2], [-1, 2], [0, 2]], rotate: 180}",
        "profile: {type: rectangle, size: [1, 4]}, offset: 0.5",
        "profile: {type: union, translate: [0.5, 0], children: [{type: rectangle, size: [4, 1], rotate: 90}]}"}) {
    const Renderer renderer(world_of("objects: [{type: revolve, " + keys + "}]"), {.isa = GetParam()});
    EXPECT_NEAR(renderer.probe_point({0, 0, 0}).distance, -1, 1e-5) << keys;
    EXPECT_NEAR(renderer.probe_point({0, 1.75, 0.1}).distance, -0.25, 1e-5) << keys;
    EXPECT_NEAR(renderer.probe_point({0, 3, 2}).distance, std::sqrt(2), 1e-5) << keys;
  }
  const Renderer tube(world_of("objects: [{type: revolve, offset: 0.6, profile: {type: rectangle}}]"));
  EXPECT_NEAR(tube.probe_point({0, 0, 0}).distance, 0.1, 1e-5);
}

TEST_P(TouchingFaces, TheLaterOfTwoInOnePlaneShows) {
  const std::string both =
      "{type: box, size: [4, 1, 4], material: {color: 0}}, "
      "{type: cylinder, radius: 1.5, rotate: [0, 20, 0], scale: 0.7, height: 3, "
      "translate: [0, -0.55, 0], material: {color: 1}}";
  for (const std::string& objects : {both, cut_of("{type: union, children: [" + both + "]}", "{type: plane}")}) {
    for (int i = 0; i < 20; i++) EXPECT_EQ(from_above(GetParam(), objects, 0.037 * i, 0.01).albedo.x, 1) << objects;
  }
}

TEST_P(TouchingFaces, BlocksOfGlassThatTouchAreOne) {
  const std::string glass = "material: {color: 1, transmission: 1, roughness: 0, absorption: 0.5}}, ";
  const std::string glow = "{type: plane, translate: [0, -3, 0], material: {color: 0, emission: 1}}";
  const std::string two = "{type: repeat, spacing: [0, 1, 0], count: 2, child: {type: box}, " + glass + glow;
  const std::string one = "{type: box, size: [1, 2, 1], " + glass + glow;
  for (int i = 0; i < 10; i++) {
    EXPECT_NEAR(from_above(GetParam(), two, 0.037 * i).color.x, from_above(GetParam(), one, 0.037 * i).color.x, 1e-3);
  }
}

}  // namespace
}  // namespace isomarch
