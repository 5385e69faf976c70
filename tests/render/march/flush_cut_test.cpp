// A cutter that ends flush leaves an open hole, whatever it is and wherever it ends.
#include <fmt/core.h>

#include "each_isa.h"
#include "field/random_tree.h"
#include "render/shot.h"

namespace isomarch {
namespace {

ISOMARCH_SUITE_ON_EACH_ISA(FlushCuts);

const std::string kPlate = "{type: box, size: [3, 1, 3]}, ";
const std::string kCountersink =
    "type: revolve, profile: {type: polygon, points: [[0, -0.5], [0.3, -0.5], [0.3, 0], [0.6, 0.5], [0, 0.5]]}";

// The children of a `subtract`. Each leaves a hole of radius 0.3 or more along y, from -0.5 to 0.5.
const std::array kCuts{
    kPlate + "{" + kCountersink + "}",
    kPlate + "{" + kCountersink + ", scale: 1.01}",
    kPlate + "{" + kCountersink + ", scale: [1.2, 1, 1]}",
    kPlate + "{type: cylinder, radius: 0.5, round: 0.1}",
    kPlate + "{type: offset, distance: 0.1, child: {type: box, size: 0.8}}",
    kPlate + "{type: twist, angle: 20, child: {type: box}}",
    kPlate + "{type: glsl, code: 'float map(vec3 p) { return max(length(p.xz) - 0.4, abs(p.y) - 0.5); }'}",
    kPlate +
        "{type: cylinder, radius: 0.3, height: 0.5, translate: [0, -0.25, 0]}, "
        "{type: cone, radius: 0.3, top_radius: 0.6, height: 0.5, translate: [0, 0.25, 0]}",
    kPlate + "{type: mirror, child: {type: box, size: [0.5, 1.2, 1], translate: [0.25, 0, 0]}}",
    kPlate + "{type: ring, count: 4, child: {type: box, size: [0.5, 1, 0.5], translate: [0.25, 0, 0.25]}}",
    kPlate + "{type: repeat, spacing: [0.2, 0, 0.2], count: [4, 1, 4], child: {type: box, size: [0.2, 1.2, 0.2]}}",
    std::string(
        "{type: extrude, height: 3, rotate: [90, 0, 0], profile: {type: polygon, points: "
        "[[-1.5, -0.5], [1.5, -0.5], [1.5, 1], [1, 1], [1, 0.5], [-1.5, 0.5]]}}, {type: cylinder, radius: 0.3}"),
    std::string("{type: box, size: [3, 3, 1], rotate: [90, 35, 0]}, {type: cylinder, radius: 0.3, rotate: [0, 70, 0]}"),
};

// The hole is seen along its axis, with a white floor far behind it that a sun lights through it.
TEST_P(FlushCuts, ShowAndLightWhatIsBehindThem) {
  const unsigned seeds = (is_thorough(GetParam()) ? 6 : 1) * kCuts.size();
  for (unsigned seed = 0; seed < seeds; seed++) {
    RandomTrees random(seed);
    const dvec3 degrees = random.within(180) * static_cast<double>(random.below(2));
    const dvec3 axis = rotation(degrees) * dvec3(0, 1, 0);
    const bool paths = random.below(2) == 0;
    const int side = 33 + 32 * random.below(3);
    const std::string scene = fmt::format(R"(
image: {{width: {0}, height: {0}, samples: {1}}}
integrator: {{type: {2}, bounces: 0}}
camera: {{position: [{3}, {4}, {5}], target: [0, 0, 0], projection: {6}, height: 2.4, fov: 27}}
background: 0
lights: [{{type: sun, direction: [{3}, {4}, {5}], softness: 0.02}}]
objects:
  - type: union
    rotate: [{7}, {8}, {9}]
    children:
      - {{type: plane, translate: [0, -1, 0], material: {{color: 1}}}}
      - {{type: subtract, material: {{color: 0}}, children: [{10}]}})",
                                          side, paths ? 4 : 1, paths ? "path" : "direct", 5 * axis.x, 5 * axis.y,
                                          5 * axis.z, random.below(2) == 0 ? "orthographic" : "perspective", degrees.x,
                                          degrees.y, degrees.z, kCuts[seed % kCuts.size()]);
    const Frame frame = shot(GetParam(), scene).render();
    float darkest = 1;
    const int reach = side / 20;  // 0.12
    for (int y = -reach; y <= reach; y++) {
      for (int x = -reach; x <= reach; x++) darkest = std::min(darkest, pixel(frame, side / 2 + x, side / 2 + y));
    }
    EXPECT_GT(darkest, 0.98) << scene;
  }
}

TEST_P(FlushCuts, HaveTheAreaOfTheirBore) {
  const Frame frame = shot(GetParam(),
                           "{image: {width: 65, height: 65}, background: 1, lights: [], camera: {position: [0, 5, 0], "
                           "target: [0, 0, 0], projection: orthographic, height: 2.4}, "
                           "objects: [{type: subtract, children: [" +
                               kCuts[0] + "]}]}")
                          .render();
  EXPECT_NEAR(mean_of(frame.color[0]) * 2.4 * 2.4, std::numbers::pi * 0.3 * 0.3, 0.006);
}

}  // namespace
}  // namespace isomarch
