#include <gmock/gmock.h>

#include "scene/scene_text.h"

namespace isomarch {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::StartsWith;

TEST(Scene, HasTheDefaultsOfTheFormat) {
  const Scene scene = Scene::from_text("objects: [{type: sphere}, {type: box}, {type: torus}, {type: mandelbulb}]");
  const World world = scene.world();
  EXPECT_EQ(world.image.width, 1280);
  EXPECT_EQ(world.image.height, 720);
  EXPECT_EQ(world.image.samples, ImageSettings::kAutoSamples);
  EXPECT_FALSE(world.camera.position);
  EXPECT_EQ(world.camera.fov_degrees, 40);
  EXPECT_EQ(world.march.max_steps, 512);
  EXPECT_EQ(world.march.precision, 0.25f);
  EXPECT_FALSE(world.lights);
  EXPECT_EQ(primitive<Sphere>(world.objects[0]).radius, 1);
  EXPECT_EQ(primitive<Cuboid>(world.objects[1]).half_size, vec3(0.5f));
  EXPECT_EQ(primitive<Torus>(world.objects[2]).tube, 0.25f);
  EXPECT_EQ(primitive<Mandelbulb>(world.objects[3]).iterations, 8);
  EXPECT_EQ(world.objects[0].material, kInheritedMaterial);
  EXPECT_FALSE(scene.frames());
  EXPECT_EQ(scene.fps(), 24);
}

TEST(Scene, CarriesEverySetting) {
  const Scene scene = Scene::from_text(R"(
image: {width: 3, height: 5, samples: 7, max_samples: 9, exposure: -1, tonemap: agx, seed: 4000000000}
camera: {position: [1, 2, 3], target: 4, up: [0, 0, 1], projection: orthographic, fov: 20, height: 6}
march: {max_distance: 11, max_steps: 12, precision: 2, normals: forward}
animation: {frames: 13, fps: 29.97}
background: {type: sky, zenith: 1, horizon: 2, ground: 3}
lights:
  - {type: sun, color: [1, 2, 3], intensity: 2, direction: [1, 0, 0], softness: 0.5, shadows: false, shadow_distance: 8}
  - {type: ambient, color: "#808080"}
objects: [])");
  const World world = scene.world();
  const ImageSettings& image = world.image;
  EXPECT_EQ(std::tuple(image.width, image.height, image.samples, image.max_samples), std::tuple(3, 5, 7, 9));
  EXPECT_EQ(std::tuple(image.exposure_stops, image.tonemap, image.seed), std::tuple(-1, Tonemap::agx, 4000000000U));
  const CameraSettings& camera = world.camera;
  EXPECT_TRUE(camera.position == dvec3(1, 2, 3) && camera.target == dvec3(4) && camera.up == dvec3(0, 0, 1));
  EXPECT_EQ(std::tuple(camera.projection, camera.fov_degrees, camera.height),
            std::tuple(CameraSettings::Projection::orthographic, 20, 6));
  EXPECT_EQ(std::tuple(world.march.max_distance, world.march.max_steps, world.march.precision, world.march.normals),
            std::tuple(11, 12, 2, MarchSettings::Normals::forward));
  EXPECT_EQ(std::tuple(scene.frames(), scene.fps()), std::tuple(13, 29.97));
  EXPECT_EQ(vec3(world.background.zenith.x, world.background.horizon.x, world.background.ground.x), vec3(1, 2, 3));
  const Light& sun = world.lights->at(0);
  EXPECT_TRUE(sun.radiance == vec3(2, 4, 6) && sun.direction == dvec3(1, 0, 0));
  EXPECT_EQ(std::tuple(sun.softness, sun.shadows, sun.shadow_distance), std::tuple(0.5f, false, 8));
  EXPECT_EQ(world.lights->at(1).kind, Light::Kind::ambient);
  EXPECT_NEAR(world.lights->at(1).radiance.y, 0.2158605, 1e-6);
  EXPECT_TRUE(world_of("{lights: [], objects: []}").lights->empty());
  EXPECT_EQ(world_of("{background: [1, 2, 3], objects: []}").background.ground, vec3(1, 2, 3));
}

TEST(Scene, BuildsTheShapeTreeAndSharesNamedMaterials) {
  const World world = world_of(R"(
materials: {clay: {color: [0.1, 0.2, 0.3], emission: 2}}
objects:
  - type: subtract
    name: part
    smooth: 0.25
    material: clay
    scale: [1, -2, 3]
    rotate: [4, 5, 6]
    translate: [7, 8, 9]
    children:
      - {type: box, size: [2, 4, 6], round: 0.5, material: clay}
      - {type: torus, radius: 3, tube: 2, material: {}}
      - {type: mandelbulb, power: 5, iterations: 3})");
  const Shape& part = world.objects.at(0);
  EXPECT_EQ(world.object_names.at(0), "part");
  EXPECT_EQ(std::get<Csg>(part.form).kind, Csg::Kind::subtract);
  EXPECT_EQ(std::get<Csg>(part.form).smooth, 0.25f);
  EXPECT_EQ(part.placement.scale, dvec3(1, -2, 3));
  EXPECT_EQ(part.placement.rotate_degrees, dvec3(4, 5, 6));
  EXPECT_EQ(part.placement.translate, dvec3(7, 8, 9));
  EXPECT_EQ(primitive<Cuboid>(part.children[0]).half_size, vec3(1, 2, 3));
  EXPECT_EQ(primitive<Cuboid>(part.children[0]).round, 0.5f);
  EXPECT_EQ(primitive<Torus>(part.children[1]).radius, 3);
  EXPECT_EQ(primitive<Torus>(part.children[1]).tube, 2);
  EXPECT_EQ(primitive<Mandelbulb>(part.children[2]).power, 5);
  EXPECT_EQ(primitive<Mandelbulb>(part.children[2]).iterations, 3);
  EXPECT_EQ(part.children[0].material, part.material);
  EXPECT_EQ(world.materials.at(part.material).color.constant, vec3(0.1f, 0.2f, 0.3f));
  EXPECT_EQ(world.materials.at(part.material).emission.constant, vec3(2));
  EXPECT_EQ(world.materials.at(part.children[1].material).color.constant, vec3(0.8f));
}

TEST(Scene, ReportsEveryMistakeInOrderWithItsPlace) {
  EXPECT_EQ(mistakes_in(R"(camera: {fov: 180}
objects:
  - {type: sphere, raduis: 2}
  - {type: box, round: 0.6}
  - {type: toruss, tube: "thin"}
  - {type: sphere, radius: 1, radius: 2}
  - {type: union, material: cley, translate: [1, 2]}
materials: {clay: {}}
march: {normals: centrel}
)"),
            "scene.yaml:1:15: camera.fov: 180 is out of range: expected a number above 0 and below 180\n"
            "scene.yaml:3:20: objects.0.raduis: unknown key 'raduis'; did you mean 'radius'?\n"
            "scene.yaml:4:24: objects.1.round: must be at most half of the smallest side\n"
            "scene.yaml:5:12: objects.2.type: unknown shape type 'toruss'; did you mean 'torus'?\n"
            "scene.yaml:5:26: objects.2.tube: expected a number above 0, found 'thin'\n"
            "scene.yaml:6:31: objects.3.radius: repeated key; it is on line 6 too\n"
            "scene.yaml:7:5: objects.4: the key 'children' is missing: a list of 1 or more, each a shape\n"
            "scene.yaml:7:29: objects.4.material: there is no material named 'cley' under `materials`; did you "
            "mean 'clay'?\n"
            "scene.yaml:7:46: objects.4.translate: expected 1 or 3 numbers, found a list of 2\n"
            "scene.yaml:9:18: march.normals: expected tetrahedron, central or forward, found 'centrel'; did you mean "
            "'central'?");
}

TEST(Scene, NamesWhatIsWrongWithAWholeFile) {
  EXPECT_THAT(mistakes_in(""), StartsWith("scene.yaml:1:1: this is not a scene"));
  EXPECT_THAT(mistakes_in("camera: {}"), HasSubstr("'objects'"));
  EXPECT_THAT(mistakes_in("objects: []\n---\nobjects: []"), StartsWith("scene.yaml:3:1: a second YAML document"));
  EXPECT_THAT(mistakes_in("version: 1\nobjects: [{type: box]\n"),
              AllOf(StartsWith("scene.yaml:2:"), HasSubstr("YAML")));
  EXPECT_THAT(mistakes_in("{version: 2, objects: []}"), HasSubstr("version: 2 is out of range: expected 1"));
  EXPECT_THAT([] { Scene::load("no/such.yaml"); }, testing::ThrowsMessage<SceneError>(StartsWith("no/such.yaml: ")));
}

TEST(Scene, ChecksKeysAgainstEachOtherInUnusedDefinitionsToo) {
  EXPECT_THAT(mistakes_in("{objects: [], shapes: {a: {type: box, round: 1}}}"), HasSubstr("shapes.a.round: must be"));
  EXPECT_THAT(mistakes_in("{objects: [], camera: {position: 1, target: 1}}"), HasSubstr("camera.target: must differ"));
}

constexpr const char* kAliased = R"(
objects:
  - &ball {type: sphere, radius: 2, translate: &place [1, 2, 3]}
  - *ball
  - {<<: *ball, radius: 3}
  - {<<: [{radius: 4}, *ball], name: last, rotate: *place})";

std::vector<float> radii(const World& world) {
  std::vector<float> found;
  for (const Shape& shape : world.objects) found.push_back(primitive<Sphere>(shape).radius);
  return found;
}

TEST(Scene, ResolvesAliasesAndMerges) {
  const World world = world_of(kAliased);
  EXPECT_THAT(radii(world), testing::ElementsAre(2, 2, 3, 4));
  EXPECT_EQ(world.objects[3].placement.translate, dvec3(1, 2, 3));
  EXPECT_EQ(world.objects[3].placement.rotate_degrees, dvec3(1, 2, 3));
  EXPECT_EQ(mistakes_in("objects: [&a {type: sphere, radius: 0}, *a, {<<: *a}]"),
            "scene.yaml:1:37: objects.0.radius: 0 is out of range: expected a number above 0");
  EXPECT_THAT(mistakes_in("objects: [*a]"), StartsWith("scene.yaml:1:11: the alias *a has no anchor"));
  EXPECT_THAT(mistakes_in("objects: &a [{type: union, children: *a}]"), HasSubstr("cycle"));
}

TEST(Overrides, ChangeOnlyWhatTheyName) {
  EXPECT_THAT(radii(world_of(kAliased, {"objects.0.radius=5"})), testing::ElementsAre(5, 2, 3, 4));
  EXPECT_THAT(radii(world_of(kAliased, {"objects.1.radius=5", "objects.last.radius=6", "objects.4={type: sphere}"})),
              testing::ElementsAre(2, 5, 3, 6, 1));
  const World moved = world_of(kAliased, {"objects.2.translate.1=-9"});
  EXPECT_EQ(moved.objects[2].placement.translate, dvec3(1, -9, 3));
  EXPECT_EQ(moved.objects[0].placement.translate, dvec3(1, 2, 3));
}

TEST(Overrides, MakeMissingMapsAndTheLastWins) {
  const World world = world_of(kAliased, {"camera.fov=30", "camera.fov=35", "objects.0.material.color=#ff0000"});
  EXPECT_EQ(world.camera.fov_degrees, 35);
  EXPECT_EQ(world.materials.at(world.objects[0].material).color.constant, vec3(1, 0, 0));
}

TEST(Overrides, AreNamedInTheirMistakes) {
  EXPECT_EQ(mistakes_in(kAliased, {"camera.fvo=30"}),
            "--set camera.fvo=30: camera.fvo: unknown key 'fvo'; did you mean 'fov'?");
  for (const std::string option : {"camera.fov", "=1", "camera..fov=1", "camera.fov=", "camera.fov=[", "camera.fov=-1",
                                   "objects.9.radius=1", "objects.-1.radius=1", "objects.0.radius.x=1"}) {
    EXPECT_THAT(mistakes_in(kAliased, {option}), StartsWith("--set " + option + ": "));
  }
}

TEST(Scene, KnowsWhetherItChangesWithTime) {
  const auto changes = [](const std::string& object) {
    return Scene::from_text("objects: [" + object + "]").changes_with_time();
  };
  EXPECT_FALSE(changes("{type: sphere}"));
  EXPECT_TRUE(changes("{type: sphere, radius: {keys: [[0, 1], [1, 2]]}}"));
  EXPECT_TRUE(changes("{type: glsl, code: 'float map(vec3 p) { return length(p) - 1.0 - iTime; }'}"));
}

}  // namespace
}  // namespace isomarch
