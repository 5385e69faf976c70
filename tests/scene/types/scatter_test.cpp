#include <gmock/gmock.h>

#include "field/evaluate/measure.h"
#include "scene/scene_text.h"

namespace isomarch {
namespace {

std::string scatter_with(const std::string& keys) {
  return "objects: [{type: scatter, child: {type: sphere, radius: =1 + i}, " + keys + "}]";
}
std::vector<Shape> copies_with(const std::string& keys) { return world_of(scatter_with(keys)).objects[0].children; }

TEST(Scatter, CopiesLandOnTopAndLeanTowardTheNormal) {
  for (const double align : {0.0, 0.5, 1.0}) {
    const std::vector<Shape> copies =
        copies_with("count: 200, area: 9, on: {type: sphere, radius: 2}, align: " + std::to_string(align));
    ASSERT_EQ(copies.size(), 200);
    EXPECT_EQ(primitive<Sphere>(copies[199].children[0]).radius, 200);
    for (const Shape& copy : copies) {
      const dvec3 normal = copy.placement.translate / 2.0;
      const dvec3 up = rotation(copy.placement.rotate_degrees)[1];
      EXPECT_NEAR(glm::length(normal), 1, 1e-5);
      EXPECT_GE(normal.y, 0);
      EXPECT_NEAR(std::acos(up.y), align * std::acos(normal.y), 2e-3);
      EXPECT_NEAR(std::acos(std::min(1.0, glm::dot(up, glm::normalize(normal)))), (1 - align) * std::acos(normal.y),
                  2e-3);
    }
  }
}

TEST(Scatter, CopiesLandOnEveryKindOfGround) {
  for (const std::string ground :
       {"{type: terrain, map: {type: ridged, size: 2}, height: 3, translate: [0, -7, 0]}",
        "{type: plane, rotate: [20, 0, 30]}", "{type: shell, thickness: 0.002, child: {type: torus}}", "{type: menger}",
        "{type: glsl, code: 'float map(vec3 p) { return p.y - sin(p.x); }'}"}) {
    std::vector<vec3> points;
    for (const Shape& copy : copies_with("count: 50, area: 8, on: " + ground))
      points.emplace_back(copy.placement.translate);
    const Tape tape(world_of("objects: [" + ground + "]").objects, dvec3(0));
    for (const Measurement& there : measure(best_isa(), tape, points)) EXPECT_NEAR(there.distance, 0, 1e-4) << ground;
  }
}

TEST(Scatter, CopiesFallThroughAFlushCut) {
  for (const Shape& copy : copies_with("count: 100, on: {type: subtract, children: [{type: box, size: [2, 1, 2]}, "
                                       "{type: cylinder, radius: 0.8, height: 1}]}")) {
    EXPECT_GT(std::hypot(copy.placement.translate.x, copy.placement.translate.z), 0.799);
  }
}

TEST(Scatter, CopiesFillTheAreaAndKeepTheirSpacing) {
  const std::vector<Shape> copies = copies_with("count: 400, area: [40, 20], spacing: 1");
  Box extent;
  for (size_t i = 0; i < copies.size(); i++) {
    const dvec3 place = copies[i].placement.translate;
    extent = extent.joined({place, place});
    for (size_t j = 0; j < i; j++) ASSERT_GE(glm::distance(place, copies[j].placement.translate), 1);
  }
  EXPECT_LT(glm::distance(extent.size(), dvec3(39.75, 0, 19.75)), 0.4);
  EXPECT_EQ(copies_with("count: 30, area: [40, 20], spacing: 1")[29].placement.translate,
            copies[29].placement.translate);
  EXPECT_NE(copies_with("count: 1, area: [40, 20], seed: 1")[0].placement.translate, copies[0].placement.translate);
}

TEST(Scatter, SaysWhenTheCopiesDoNotFit) {
  EXPECT_THAT(mistakes_in(scatter_with("count: 100000, area: 1, spacing: 2")),
              testing::HasSubstr("count: only 1 of 100000 copies"));
  EXPECT_THAT(mistakes_in(scatter_with("count: 1, area: 1, on: {type: box, translate: 5}")),
              testing::HasSubstr("on: no copy lands"));
}

}  // namespace
}  // namespace isomarch
