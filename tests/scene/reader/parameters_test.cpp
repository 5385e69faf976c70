// Parameters, loops and named shapes with parameters, from the text to the world.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include "scene/scene_text.h"

namespace isomarch {
namespace {

using testing::HasSubstr;

std::vector<float> radii_in(const Shape& shape) {
  if (const auto* ball = primitive_in<Sphere>(shape)) return {ball->radius};
  std::vector<float> radii;
  for (const Shape& child : shape.children) std::ranges::copy(radii_in(child), std::back_inserter(radii));
  return radii;
}

std::vector<float> radii_of(const std::string& text, double seconds = 0) {
  return radii_in({.form = Csg{}, .children = Scene::from_text(text).world(seconds).objects});
}

TEST(Parameters, MayComeInAnyOrderAndBeOfAnyKind) {
  const World world = world_of(R"(
params: {far: =at * half, half: =width / 2, width: 8, at: [1, 2, =half], tint: "#ff0000"}
image: {width: =width * 10, height: =0.1 * 30}
objects: [{type: sphere, radius: =far.y, translate: =far, scale: =half, material: {color: =tint / 2}}])");
  EXPECT_EQ(world.image.width, 80);
  EXPECT_EQ(world.image.height, 3);
  EXPECT_EQ(radii_in(world.objects[0])[0], 8);
  EXPECT_EQ(world.objects[0].placement.translate, dvec3(4, 8, 16));
  EXPECT_EQ(world.objects[0].placement.scale, dvec3(4));
  EXPECT_EQ(world.materials[world.objects[0].material].color.constant, vec3(0.5, 0, 0));
}

TEST(Parameters, AreListedWithTheirValues) {
  const Scene scene = Scene::from_text("params: {a: 2, b: '=[a, time]', c: '#ffffff'}\nobjects: []");
  const std::vector<SceneParameter> listed = scene.parameters(3);
  ASSERT_EQ(listed.size(), 3);
  EXPECT_TRUE(listed[0].name == "a" && !listed[0].is_derived && listed[1].is_derived && listed[2].is_color);
  EXPECT_THAT(listed[1].parts, testing::ElementsAre(2, 3));
  EXPECT_FALSE(scene.changes_with_time());
}

TEST(Parameters, FollowTheTime) {
  const std::string scene = R"(
animation: {fps: 49}
params: {a: [1, 1, 1], b: [5, 9, 5], grown: {keys: [[0, =a], [2, =b]]}}
objects:
  - {type: sphere, radius: =grown.y}
  - {type: sphere, radius: =1 + time}
  - {type: for, count: =frame == 49, child: {type: sphere, radius: 7}}
  - {type: for, count: 2, child: {type: sphere, radius: {keys: [[=i / 2, 1], [=1 + i * 1.5, =3 + 2 * i]]}}})";
  EXPECT_THAT(radii_of(scene), testing::ElementsAre(1, 1, 1, 1));
  EXPECT_THAT(radii_of(scene, 1), testing::ElementsAre(5, 2, 7, 3, 2));
  EXPECT_THAT(radii_of("animation: {fps: 49}\nobjects: [{type: sphere, radius: =1 + floor(frame)}]", 1.0 / 49),
              testing::ElementsAre(2));
}

TEST(Parameters, AChainThatDoublesIsEvaluatedOnce) {
  std::string scene = "objects: [{type: sphere, radius: =p200}]\nparams:\n  p0: =1 + time\n";
  for (int i = 1; i <= 200; i++) scene += fmt::format("  p{}: =(p{} + p{}) / 2\n", i, i - 1, i - 1);
  EXPECT_THAT(radii_of(scene, 2), testing::ElementsAre(3));
}

TEST(Parameters, TextThatStartsWithTheSignKeepsItsMeaning) {
  const World world = world_of(R"(
textures: {=a: {type: checker}}
shapes: {=b: {type: sphere, name: =c(, material: {color: =a}}}
objects: [=b])");
  EXPECT_EQ(world.object_names[0], "=c(");
  EXPECT_NE(world.materials[world.objects[0].material].color.texture, nullptr);
}

TEST(Loops, NestAndHideOuterNames) {
  EXPECT_THAT(radii_of(R"(
params: {j: 100}
objects:
  - type: for
    count: 3
    child:
      type: for
      index: j
      count: =i
      params: {tens: =10 * i}
      child: &ball {type: sphere, radius: =tens + j}
  - {type: use, params: {tens: 5}, shape: *ball})"),
              testing::ElementsAre(10, 20, 21, 105));
}

TEST(Loops, WithSetsANamedShapesParameters) {
  EXPECT_THAT(radii_of(R"(
params: {r: 50}
shapes:
  ball: {type: sphere, params: {r: 1, twice: =2 * r.y}, radius: =twice}
  row: {type: for, params: {r: 1}, count: 2, child: {type: use, shape: ball, with: {r: =r + i}}}
objects:
  - ball
  - {type: use, shape: ball, with: {r: [0, =r, 0]}}
  - {type: use, shape: ball, with: {twice: 7}}
  - {type: for, count: 2, child: {type: use, shape: row, with: {r: =10 * (i + 1)}}})"),
              testing::ElementsAre(2, 100, 7, 20, 22, 40, 42));
}

TEST(Loops, CopiesShareOnlyWhatIsTheSameInThem) {
  const Scene scene = Scene::from_text(R"(
shapes:
  ball:
    type: sphere
    params: {r: 1, tint: 0, grain: 1}
    radius: =r
    material: {color: =tint, roughness: {type: noise, size: =grain}}
objects:
  - {type: for, count: 6, child: {type: use, shape: ball, with: {r: =1 + i, tint: =i % 3 + time, grain: =1 + i % 2}}}
  - {type: for, count: 6, child: {type: use, shape: ball, with: {r: =1 + i, grain: =1 + time}}})");
  const auto material = [](const World& world, int loop, int copy) -> const Material& {
    return world.materials[world.objects[loop].children[copy].children[0].material];
  };
  const World first = scene.world(0);
  const World later = scene.world(10);
  for (int i = 0; i < 6; i++) {
    EXPECT_EQ(material(later, 0, i).color.constant.x, i % 3 + 10);
    EXPECT_EQ(material(later, 0, i).roughness.texture, material(first, 0, i % 2).roughness.texture);
    EXPECT_EQ(&material(later, 1, i), &material(later, 1, 0));
  }
  EXPECT_NE(material(first, 0, 0).roughness.texture, material(first, 0, 1).roughness.texture);
  EXPECT_NE(material(first, 1, 0).roughness.texture, material(later, 1, 0).roughness.texture);
}

TEST(Loops, OneWithNoCopiesIsNothing) {
  const std::string start =
      "shapes: {none: {type: for, count: 0, child: {type: box}}, ball: {type: sphere}}\nobjects: ";
  EXPECT_EQ(
      radii_of(start + "[{type: subtract, children: [ball, none]}, {type: union, children: [none, ball]}]").size(), 2);
  EXPECT_EQ(
      radii_of(
          start +
          "[{type: subtract, children: [none, ball]}, {type: intersect, children: [ball, {type: ring, child: none}]}]")
          .size(),
      0);
}

TEST(Loops, AMistakeGivesItsPlaceAndCause) {
  const std::pair<const char*, const char*> cases[] = {
      {"params: {width: 1}\nobjects: [{type: sphere, radius: '=1 + widht'}]",
       "2:40: objects.0.radius: unknown name 'widht'; did you mean 'width'?"},
      {"params: {a: =b, b: =1 + a}\nobjects: [{type: sphere, radius: =a}]",
       "1:25: params.b: 'a' uses itself, which is a cycle: a -> b -> a"},
      {"params: {unused: =1 / 0}\nobjects: []", "1:21: params.unused: division by zero"},
      {"objects: [{type: for, count: 5, child: {type: for, index: j, count: 2, child: {type: box, rotate: =j / (3 - "
       "i)}}}]",
       "1:102: objects.0.child.child.rotate: division by zero (where i = 3, j = 0)"},
      {"shapes: {a: {type: sphere, params: {r: 1}, radius: =r}}\nobjects: [{type: for, count: 3, child: {type: use, "
       "shape: a, with: {r: =2 - i}}}]",
       "1:52: shapes.a.radius: =r gives 0, which is out of range: expected a number above 0 (where i = 2, r = 0)"},
      {"objects: [{type: for, count: 3, child: {type: box, round: =i}}]", "(where i = 1)"},
      {"params: {r: {keys: [[0, 1], [2, -1]]}}\nobjects: [{type: sphere, radius: =r}]", "above 0 (at time 2)"},
      {"objects: [{type: for, count: =5 / 2, child: {type: box}}]",
       "gives 2.5, which is out of range: expected a whole number of at least 0"},
      {"objects: [{type: for, count: =i, child: {type: box}}]", "count: unknown name 'i'"},
      {"shapes: {a: {type: box, rotate: =i}}\nobjects: [{type: for, count: 1, child: a}]", "which `with` can set"},
      {"shapes: {a: {type: box, params: {tall: 1}}}\nobjects: [{type: use, shape: a, with: {tal: 2}}]",
       "no parameter 'tal'; did you mean 'tall'?"},
      {"params: {v: [1, 2, 3]}\nobjects: [{type: sphere, radius: =v}]",
       "=v gives [1, 2, 3]: expected a number above 0"},
      {"params: {w: 1}\nobjects: [{type: sphere, radius: w / 2}]", "an expression starts with =, as in =w / 2"},
      {"objects: [{type: sphere, radius: 1/2}]", "an expression starts with =, as in =1/2"},
      {"params: {time: 1}\nobjects: []", "'time' is built in"},
      {"params: {a-b: 1}\nobjects: []", "'a-b' cannot be a name"},
      {"image: {width: =8 + frame}\nobjects: []", "image.width: this cannot change with time"},
      {"objects: [{type: box, size: [1, =max(1, 2), 3]}]",
       "1:33: objects.0.size.1: YAML cuts this expression at a comma; put it in quotes: \"=max(1, 2)\""},
      {"objects: [{type: box, size: =max(1, 2)}]", "put it in quotes: \"=max(1, 2)\""},
      {"params: {a: =max(1, 2)}\nobjects: []", "put it in quotes: \"=max(1, 2)\""},
      {"objects: [{type: box, size: [1, =1 ? 2 : 3, 3]}]", "put it in quotes: \"=1 ? 2 : 3\""},
      {"objects: [{type: box, size: =1 ? 2 : 3}]", "put it in quotes: \"=1 ? 2 : 3\""},
      {"objects: [{type: box, size: =[1, 2, 3] * 2}]", "put it in quotes: \"=[1, 2, 3] * 2\""},
      {"objects:\n  - type: box\n    size: =1 ? 2 : 3", "3:11: YAML cuts this expression at a colon"}};
  for (const auto& [scene, expected] : cases) {
    EXPECT_THAT(mistakes_in(scene), testing::AllOf(HasSubstr(expected), testing::Not(HasSubstr("\n")))) << scene;
  }
}

TEST(Loops, CountTowardTheLimits) {
  const auto nested = [](const char* outer, const char* inner) {
    return mistakes_in(fmt::format(
        "objects: [{{type: for, count: {}, child: {{type: for, index: j, count: {}, child: {{type: box}}}}}}]", outer,
        inner));
  };
  EXPECT_THAT(nested("1e15", "1"), HasSubstr("objects.0.count: past the limit of 1000000 shapes"));
  EXPECT_THAT(nested("2000", "2000"), HasSubstr("objects.0.count: past the limit of 1000000 shapes"));
  EXPECT_THAT(nested("10000", "=10000 + 0 * i"), HasSubstr("loops expanded (where i = 98)"));
  EXPECT_THAT(nested("3", "=i * 1e12"), HasSubstr("shapes, with names, aliases and loops expanded (where i = 1)"));

  std::string chain = "objects: [{type: sphere, radius: =p2000}]\nparams:\n  p0: =1 + time\n";
  std::string reversed = "objects: []\nparams:\n  p2000: 1\n";
  for (int i = 0; i < 2000; i++) {
    chain += fmt::format("  p{}: =p{}\n", i + 1, i);
    reversed += fmt::format("  p{}: =p{}\n", i, i + 1);
  }
  EXPECT_THAT(mistakes_in(chain), HasSubstr("nested deeper than the limit"));
  EXPECT_THAT(mistakes_in(reversed), HasSubstr("nested deeper than the limit"));
}

}  // namespace
}  // namespace isomarch
