// No light passes a wall, however much thinner than a pixel it is.
#include <fmt/core.h>

#include "each_isa.h"
#include "field/random_tree.h"
#include "render/shot.h"

namespace isomarch {
namespace {

ISOMARCH_SUITE_ON_EACH_ISA(SealedRooms);

constexpr int kRooms = 7;

// Each is about 4 across, and holds the ball of radius 0.9 about the origin.
std::string room_of(int kind, double wall) {
  const auto shell = [&](const std::string& child) {
    return fmt::format("type: shell, thickness: {}, child: {{{}}}", wall, child);
  };
  switch (kind) {
    case 0:
      return fmt::format(
          "type: subtract, children: [{{type: box, size: [{0}, {1}, {0}]}}, {{type: box, size: [4, 2.5, 4]}}]",
          4 + 2 * wall, 2.5 + 2 * wall);
    case 1: return shell("type: box, size: [4, 2.5, 3]");
    case 2: return shell("type: sphere, radius: 2");
    case 3: return shell("type: cylinder, radius: 2, height: 3");
    case 4: return "type: twist, angle: 25, child: {" + shell("type: box, size: [2.5, 4, 2.5]") + "}";
    case 5: return shell("type: icosahedron, radius: 2") + ", scale: [2, 0.7, 1]";
    default:  // a hut on a slab that runs on outside it
      return "type: union, children: [{" + shell("type: box, size: 4") +
             "}, {type: box, size: [12, 1, 12], translate: [0, -1.5, 0]}]";
  }
}

TEST_P(SealedRooms, LetNoLightIn) {
  const unsigned seeds = is_thorough(GetParam()) ? 10 * kRooms : kRooms;
  for (unsigned seed = 0; seed < seeds; seed++) {
    RandomTrees random(seed);
    const bool paths = random.below(2) == 0;
    const double wall = std::array{4e-4, 4e-4, 4e-3, 0.05}[random.below(4)];
    const std::string scene = fmt::format(
        R"(
image: {{width: {0}, height: {0}, samples: {1}}}
integrator: {{type: {2}, bounces: 4}}
camera: {{position: {3}, target: {4}, fov: 100}}
background: 5
lights:
  - {{type: sun, direction: {5}, intensity: 10, softness: {6}}}
  - {{type: point, position: [5, 5, -3], intensity: 100}}
  - {{type: {7}}}
objects:
  - {{{8}, rotate: {9}, material: {10}}}
  - {{type: sphere, translate: [0, 0, 6], material: {{emission: 10}}}})",
        32 + 16 * random.below(3), paths ? 4 : 2, paths ? "path" : "direct", text_of(random.within(0.5)),
        text_of(random.within(2)), text_of(random.within(1)), 0.05 * random.below(3),
        paths ? "sky" : "spot, position: [-5, 4, 4]", room_of(static_cast<int>(seed % kRooms), wall),
        text_of(random.within(180) * static_cast<double>(random.below(2))),
        paths && seed % 5 == 0 ? "{metallic: 1, roughness: 0.1}" : "{color: 0.8}");
    EXPECT_EQ(std::ranges::max(shot(GetParam(), scene).render().color[0]), 0) << scene;
  }
}

// The same rooms are not dark for any other reason.
TEST_P(SealedRooms, AreLitByALampWithin) {
  for (int kind = 0; kind < kRooms; kind++) {
    const Frame frame = shot(GetParam(),
                             "{image: {width: 32, height: 32, samples: 1}, background: 0, "
                             "camera: {position: [0, 0, 0.5], target: [1, 0.3, -1], fov: 100}, "
                             "lights: [{type: point, position: [0, 0, 0], softness: 0}], objects: [{" +
                                 room_of(kind, 4e-4) + "}]}")
                            .render();
    EXPECT_GT(std::ranges::min(frame.color[0]), 0.005) << kind;
  }
}

}  // namespace
}  // namespace isomarch
