// Scene files as people save them, files that name other files, and files past the limits.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include <cstdlib>
#include <fstream>

#include "io/limits.h"
#include "io/text_file.h"
#include "scene/scene_text.h"

namespace isomarch {
namespace {

namespace fs = std::filesystem;
using testing::AllOf;
using testing::HasSubstr;
using testing::StartsWith;

constexpr const char* kClean = "# a ball\nobjects:\n  - type: sphere\n    name: café\n    radius: 0.5\n";

void expect_clean_ball(const std::string& bytes) {
  const World world = world_of(bytes);
  EXPECT_EQ(world.object_names.at(0), "café");
  EXPECT_EQ(primitive<Sphere>(world.objects.at(0)).radius, 0.5f);
}

std::string replaced(std::string text, const std::string& from, const std::string& to) {
  for (size_t at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size())) {
    text.replace(at, from.size(), to);
  }
  return text;
}

std::string repeated(const std::string& text, int times) {
  std::string all;
  for (int i = 0; i < times; i++) all += text;
  return all;
}

TEST(SavedFiles, AreReadInAnyEncoding) {
  const std::string latin = replaced(kClean, "é", "\xE9");
  std::string little, big;
  for (const char letter : replaced(latin, "\n", "\r\n")) {
    little += {letter, '\0'};
    big += {'\0', letter};
  }
  for (const std::string& bytes :
       {"\xEF\xBB\xBF" + std::string(kClean), latin, "\xFF\xFE" + little, "\xFE\xFF" + big, little, big}) {
    expect_clean_ball(bytes);
  }
  EXPECT_EQ(decode_text("\x80 \x93", "file"), "€ “");
  EXPECT_THAT(mistakes_in(std::string("\x89PNG\r\n\x1A\n\0\0", 10)), StartsWith("scene.yaml: not a text file"));
}

TEST(SavedFiles, MayHaveCommentsInAnyCodePage) {
  expect_clean_ball(replaced(replaced(kClean, "é", "\xE9"), "a ball", "\x8B\x85\x82\xF0\x81\x41\x8D\x8F\x90\x9D"));
  // In Shift JIS, the last two bytes of the comment are one letter.
  EXPECT_THAT(decode_text("// \x94\x5C\r\nfloat a;\\\n", "file"), testing::EndsWith("?\nfloat a;\\\n"));
}

TEST(SavedFiles, AreReadInAnyLayout) {
  for (const char* line_end : {"\r\n", "\r", "  \n", "\t\n", "\n\t\n", "\n\t# note\n"}) {
    expect_clean_ball(replaced(kClean, "\n", line_end));
  }
  expect_clean_ball("---\n" + std::string(kClean) + "---\n");
  expect_clean_ball("%YAML 1.1\n---\n" + std::string(kClean) + "...\n");
  expect_clean_ball(replaced(kClean, ": ", ":\t"));
  expect_clean_ball(replaced(kClean, " ", "\u00A0"));
  EXPECT_EQ(world_of("objects: [{type: box, name: a\u00A0b}]").object_names[0], "a\u00A0b");
  expect_clean_ball("camera:\n  # fov: 30\ntextures:\n" + std::string(kClean));
  expect_clean_ball("OBJECTS: [{Type: SPHERE, Name: café, RADIUS: .5, Material: clay}]\nMaterials: {Clay: {}}");
  expect_clean_ball("objects: [\n\t{type: sphere, name: café, radius: 0.5},\n]");
}

TEST(SavedFiles, HoldTextInEveryStyle) {
  const std::vector<std::pair<std::string, std::string>> cases{{"a b\n    c", "a b c"},
                                                               {"'it''s'", "it's"},
                                                               {"''", ""},
                                                               {R"("\u00e9\t\"")", "é\t\""},
                                                               {"|\n    a # b\n\n    \tc\n", "a # b\n\n\tc\n"},
                                                               {">-\n    a\n    b\n", "a b"},
                                                               {"'" + repeated("a''", 100) + "'", repeated("a'", 100)}};
  for (const auto& [written, text] : cases) {
    EXPECT_EQ(world_of("objects:\n- type: box\n  name: " + written).object_names[0], text);
  }
}

TEST(SavedFiles, MayBeJson) {
  const std::string json =
      "{\n\t\"objects\": [\n\t\t{\"name\": \"caf\\u00e9\", \"type\": \"sphere\", \"radius\": 5e-1}\n\t]\n}\n";
  expect_clean_ball(json);
  expect_clean_ball("# which makes it YAML\n" + json);
  EXPECT_THAT(mistakes_in(replaced(json, "5e-1", "null")), StartsWith("scene.yaml:3:53: objects.0.radius: expected"));
  EXPECT_THAT(mistakes_in(R"({"objects":[{"name":"é\"","type":"bx"}]})"),
              StartsWith("scene.yaml:1:34: objects.0.type"));
  EXPECT_THAT(mistakes_in(R"({"objects": [], "objects": []})"), HasSubstr("repeated key"));
}

TEST(SavedFiles, HaveTheirSlipsNamed) {
  for (const char* text :
       {"background: #ff0000\nobjects: []", "objects:\n  - {type: box, material: {color: #ff0000}}\n",
        "objects:\n  - type: box\n    material:\n      color: #ff0000  # red\n"}) {
    EXPECT_THAT(mistakes_in(text), HasSubstr("unquoted #ff0000 for a comment")) << text;
  }
  for (const char* text :
       {"camera:\n\tfov: 30\nobjects: []", "objects:\n\t- {type: box}", "objects:\n  \t- type: box"}) {
    EXPECT_THAT(mistakes_in(text), AllOf(StartsWith("scene.yaml:2:"), HasSubstr("indented with a tab"))) << text;
  }
  EXPECT_THAT(mistakes_in("background: #f80\nobjects: []"), HasSubstr("unquoted #f80 for a comment"));
  EXPECT_THAT(mistakes_in("objects:\n  - type: sphere\n    \tradius: 0.5\n"),
              AllOf(StartsWith("scene.yaml:3:"), HasSubstr("indented with a tab")));
  EXPECT_THAT(mistakes_in("// mine\nfloat map(vec3 p) {\n  return p.y > 0. ? 1. : p.y;\n}\n"),
              HasSubstr("looks like GLSL"));
  EXPECT_THAT(mistakes_in("objects: [{type: box}]", {"objects.0.scale.2=4"}), HasSubstr("set it as a whole"));
  for (const char* node :
       {"{type: box, size: [1,5; 2; 2]}", "{type: box, size: [2 1,5 2]}", "{type: box, size: [1,5; 2,5; 2]}",
        "{type: sphere, radius: 1,5}", "type: sphere\n  radius: 1,5", "{type: box, size: [1,5, 2, 2]}",
        "{type: box, size: '1,5'}", "{type: box, material: {color: '1,5'}}"}) {
    EXPECT_THAT(mistakes_in(std::string("objects:\n- ") + node), HasSubstr("1,5 has a decimal comma; write 1.5"))
        << node;
  }
  EXPECT_THAT(mistakes_in("# background: #ff0000\nobjects: [}"), HasSubstr("not valid YAML"));
  EXPECT_THAT(mistakes_in("// mine\n{\n  \"objects\": []\n}"), HasSubstr("not with //"));
  EXPECT_THAT(mistakes_in("objects: [{type: sphere, radius:2}]"), HasSubstr("a space after the colon"));
  for (const char* path : {R"("parts\wheel.yaml")", R"("parts\nut.yaml")"}) {
    EXPECT_THAT(mistakes_in(std::string("objects: []\ninclude: ") + path), HasSubstr("backslash")) << path;
  }
}

class Includes : public testing::Test {
 protected:
  void SetUp() override {
    std::string pattern = fs::temp_directory_path() / "isomarch-XXXXXX";
    folder_ = mkdtemp(pattern.data());
  }
  void TearDown() override { fs::remove_all(folder_); }

  fs::path write(const fs::path& name, const std::string& text) const {
    fs::create_directories((folder_ / name).parent_path());
    std::ofstream(folder_ / name) << text;
    return folder_ / name;
  }
  std::string mistakes(const std::string& text) const {
    try {
      Scene::load(write("main.yaml", text));
    } catch (const SceneError& error) {
      return replaced(error.what(), folder_ / "", "");
    }
    return "";
  }

  fs::path folder_;
};

TEST_F(Includes, BringInDefinitionsFromBesideTheFileThatNamesThem) {
  const fs::path paints = write("my parts/färg.yaml", "materials: {red: {color: [1, 0, 0]}, blue: {color: [0, 0, 1]}}");
  const fs::path parts = write("my parts/parts.yaml", R"(
include: färg.yaml
camera: {fov: 10}
shapes: {ball: {type: sphere, radius: 2, material: red, translate: 1}})");
  const fs::path main = write("main.yaml", R"(
include: [my parts\parts.yaml, my parts/färg.yaml]
materials: {blue: {color: 0.5}}
objects: [{type: use, shape: ball, translate: 3, material: blue}])");
  const Scene scene = Scene::load(main, {"shapes.ball.radius=4"});
  const World world = scene.world();
  const Shape& use = world.objects.at(0);
  const Shape& ball = use.children.at(0);
  EXPECT_EQ(primitive<Sphere>(ball).radius, 4);
  EXPECT_TRUE(use.placement.translate == dvec3(3) && ball.placement.translate == dvec3(1));
  EXPECT_EQ(world.materials.at(ball.material).color.constant, vec3(1, 0, 0));
  EXPECT_EQ(world.materials.at(use.material).color.constant, vec3(0.5f));
  EXPECT_EQ(world.camera.fov_degrees, 40);
  EXPECT_THAT(scene.files(), testing::UnorderedElementsAre(main, parts, paints));
}

TEST_F(Includes, HaveTheirMistakesPlacedInTheirOwnFile) {
  write("a.yaml", "shapes:\n  ball: {type: sphere, radius: -1}\nmaterails: {}");
  EXPECT_THAT(mistakes("{include: a.yaml, objects: []}"),
              AllOf(StartsWith("a.yaml:2:32: shapes.ball.radius: "), HasSubstr("a.yaml:3:1: materails: unknown key")));
  write("b.yaml", "materials: {red: {}}");
  write("c.yaml", "materials: {red: {}}");
  EXPECT_THAT(mistakes("{include: [b.yaml, c.yaml], objects: []}"), HasSubstr("red: also defined at b.yaml:1"));
  write("d.yaml", "include: ./main.yaml");
  EXPECT_THAT(mistakes("{include: d.yaml, objects: []}"), AllOf(StartsWith("d.yaml:1:10: "), HasSubstr("cycle")));
}

TEST_F(Includes, ThatAreMissingGiveOneMistakeAndAreListedForWatching) {
  const std::string text = "include: gone.yaml\nobjects: [{type: use, shape: ball}]";
  EXPECT_EQ(mistakes(text), "main.yaml:1:10: include: cannot read 'gone.yaml': No such file or directory");
  EXPECT_THAT(
      [&] { Scene::load(write("main.yaml", text)); },
      testing::Throws<SceneError>(testing::Field(&SceneError::files, testing::Contains(folder_ / "gone.yaml"))));
}

TEST_F(Includes, LoadOnlyTheImagesThatAreUsed) {
  write("art/broken.png", "not a picture");
  write("art/art.yaml", "textures: {photo: {type: image, file: broken.png}}");
  EXPECT_EQ(mistakes("{include: art/art.yaml, objects: []}"), "");
  EXPECT_THAT(mistakes("{include: art/art.yaml, objects: [{type: box, material: {color: photo}}]}"),
              AllOf(StartsWith("art/art.yaml:1:39: textures.photo.file: "), HasSubstr("art/broken.png")));
  EXPECT_THAT(mistakes("{textures: {own: {type: image, file: art/broken.png}}, objects: [], verison: 1}"),
              AllOf(HasSubstr("textures.own.file: "), HasSubstr("'version'?")));
}

TEST(Names, OfTexturesGiveTheSameOneInEveryFrameUnlessItChanges) {
  const Scene scene = Scene::from_text(
      "{objects: [], textures: {still: {type: checker}, moving: {type: checker, size: {keys: [[0, 1], [1, 2]]}}}}");
  EXPECT_EQ(scene.texture("still", 0), scene.texture("still", 1));
  EXPECT_NE(scene.texture("moving", 0), scene.texture("moving", 1));
  EXPECT_THAT([&] { scene.texture("stil"); }, testing::ThrowsMessage<InputError>(HasSubstr("'still'?")));
}

TEST(Names, ThatFormACycleAreRefusedAtTheirLine) {
  EXPECT_EQ(mistakes_in("objects: [a]\nshapes:\n  a: {type: use, shape: b}\n  b: {type: union, children: [a]}"),
            "scene.yaml:4:31: shapes.b.children.0: 'a' uses itself, which is a cycle");
  EXPECT_THAT(mistakes_in("{objects: [], materials: {a: a}}"), HasSubstr("cycle"));
}

TEST(Animation, ChangesTheWorldAndIsCheckedAtItsKeys) {
  const Scene scene = Scene::from_text("objects: [{type: sphere, radius: {keys: [[0, 1], [2, 3]]}}]");
  EXPECT_EQ(primitive<Sphere>(scene.world(1).objects[0]).radius, 2);
  EXPECT_EQ(primitive<Sphere>(scene.world(0).objects[0]).radius, 1);
  EXPECT_THAT(mistakes_in("objects: [{type: box, round: {keys: [[0, 0], [2, 1]]}}]"),
              AllOf(HasSubstr("objects.0.round: "), HasSubstr("(at time 2)")));
}

// Shapes s0 to s`last`, each of which is a union of `uses` of the one before.
std::string chain(int last, int uses, bool by_alias) {
  std::string text = "shapes:\n  s0: &s0 {type: sphere}\n";
  for (int i = 1; i <= last; i++) {
    const std::string before = fmt::format("{}s{}, ", by_alias ? "*" : "", i - 1);
    text += fmt::format("  s{0}: &s{0} {{type: union, children: [{1}]}}\n", i, repeated(before, uses));
  }
  return text + fmt::format("objects: [s{}]", last);
}

TEST(Limits, StopWhatExpandsTooFar) {
  EXPECT_EQ(mistakes_in(chain(10, 2, false)), "");
  EXPECT_THAT(mistakes_in(chain(70, 2, false)), HasSubstr("past the limit of 1000000 shapes"));
  EXPECT_THAT(mistakes_in(chain(70, 2, true)), HasSubstr("past the limit of 5000000 values"));
  EXPECT_THAT(mistakes_in(chain(5, 10, false), {"objects=[" + repeated("s5, ", 10) + "]"}),
              HasSubstr("1000000 shapes"));
}

TEST(Limits, CountATextureByItselfHoweverOftenItIsUsed) {
  std::string text = "textures:\n  t0: {type: checker}\n";
  for (int i = 1; i <= 5; i++) text += fmt::format("  t{0}: {{type: add, a: t{1}, b: t{1}}}\n", i, i - 1);
  EXPECT_EQ(mistakes_in(chain(15, 2, false) + "\n" + text, {"shapes.s0.material.color=t5"}), "");
  for (int i = 6; i <= 70; i++) text += fmt::format("  t{0}: {{type: add, a: t{1}, b: t{1}}}\n", i, i - 1);
  EXPECT_THAT(mistakes_in(text + "objects: []"), HasSubstr("past the limit of 4096 nodes in one texture"));
}

TEST(Limits, StopWhatNestsTooDeep) {
  EXPECT_EQ(mistakes_in(chain(400, 1, false)), "");
  EXPECT_EQ(mistakes_in("objects: [" + repeated("{type: union, children: [", 400) + "{type: box}" +
                        repeated("]}", 400) + "]"),
            "");
  for (const std::string& text :
       {chain(2000, 1, false), chain(1100, 1, true), "objects: " + repeated("[", 100000),
        "objects:\n" + repeated("- ", 2000), "{\"objects\": " + repeated("[", 2000) + repeated("]", 2000) + "}"}) {
    EXPECT_THAT(mistakes_in(text), HasSubstr("nested deeper than the limit of 1000 levels")) << text.substr(0, 60);
  }
}

TEST(Limits, StopWhatIsTooLarge) {
  EXPECT_THAT(mistakes_in("objects: [" + repeated("0,", limits::kBracketedValues + 1) + "]"),
              HasSubstr("one pair of brackets"));
  EXPECT_THAT(mistakes_in("objects: [" + repeated("0,", 5000) + "]"), testing::EndsWith("too many mistakes to go on"));
  EXPECT_THAT([] { Scene::load("/dev/zero"); }, testing::ThrowsMessage<SceneError>(HasSubstr("limit of 64 MiB")));
  EXPECT_THAT(mistakes_in("{objects: [], image: {width: 60000, height: 60000}}"), HasSubstr("past the limit"));
  EXPECT_THAT(mistakes_in("objects: [{type: union, scale: 1e10, children: [{type: box, scale: 1e10}]}]"),
              HasSubstr("objects.0.children.0.scale: "));
  for (const char* option : {"image.samples=65537", "animation.frames=1000001", "objects.0.iterations=1001"}) {
    EXPECT_THAT(mistakes_in("objects: [{type: mandelbulb}]", {option}), HasSubstr("out of range"));
  }
}

}  // namespace
}  // namespace isomarch
