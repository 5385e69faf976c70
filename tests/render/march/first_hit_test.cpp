// The marcher's first hits against a dense search along each ray.
#include "each_isa.h"
#include "field/random_tree.h"
#include "render/worlds.h"

namespace isomarch {
namespace {

constexpr int kSide = 1001;  // of the picture, in pixels
constexpr double kFovDegrees = 40;

// The rays of a camera that looks along -z.
struct Eye {
  dvec3 position;
  double pixel = 2 * std::tan(radians(kFovDegrees / 2)) / kSide;
  dvec3 direction(int x, int y) const { return glm::normalize(dvec3((x - 500) * pixel, (500 - y) * pixel, -1)); }
};

struct Tally {
  int hits = 0, misses = 0;
};

// A hole is a point before the hit that is deeper in the solid than the tolerance. A false surface is a hit where the
// field is not within a pixel of 0.
void compare_with_search(Isa isa, const Shape& shape, const Eye& view, double far, glm::ivec2 spread, int rays,
                         Tally& tally) {
  World world = bare_world(view.position, view.position - dvec3(0, 0, 4), kSide, kSide);
  world.march.max_distance = far;
  world.objects = {shape};
  const Renderer renderer(world, {.isa = isa});
  const Tape tape(world.objects, dvec3(0));
  RandomTrees random(5);
  for (int ray = 0; ray < rays; ray++) {
    const int x = 500 - spread.x + random.below(2 * spread.x);
    const int y = 500 - spread.y + random.below(2 * spread.y);
    SCOPED_TRACE(testing::Message() << "pixel " << x << ", " << y);
    const PixelProbe probe = renderer.probe_pixel(x, y);
    const vec3 origin(view.position);
    const vec3 direction(view.direction(x, y));
    (probe.hit ? tally.hits : tally.misses)++;
    if (probe.hit) {
      const vec3 at = origin + direction * static_cast<float>(probe.t);
      const auto width = static_cast<float>(view.pixel * probe.t);
      ASSERT_LT(std::abs(measure(isa, tape, {&at, 1}, width)[0].step), width);
    }
    // In runs of points that share a width, each two pixels from the last.
    const double end = probe.hit ? probe.t * (1 - 2 * view.pixel) : far;
    for (double t = 1; t < end;) {
      const double width = view.pixel * t;
      std::vector<vec3> points;
      for (; points.size() < kPacketSize && t < end; t += 2 * width)
        points.push_back(origin + direction * static_cast<float>(t));
      for (const Measurement& found : measure(isa, tape, points, static_cast<float>(width))) {
        if (found.field < -0.4 * width) FAIL() << "a hole before " << t;
      }
    }
  }
}

ISOMARCH_SUITE_ON_EACH_ISA(FirstHit);

TEST_P(FirstHit, OnRandomTreesAgreesWithADenseSearch) {
  Tally tally;
  const unsigned seeds = is_thorough(GetParam()) ? 150 : 12;
  for (unsigned seed = 0; seed < seeds; seed++) {
    SCOPED_TRACE(seed);
    const Shape tree = RandomTrees(seed).tree(3);
    const Box box = bounds_of(tree).box;
    const double distance = box.size().z / 2 + 4;
    compare_with_search(GetParam(), tree, {box.centre() + dvec3(0, 0, distance)}, 2 * distance - 3, {180, 180}, 16,
                        tally);
  }
  EXPECT_GT(tally.hits, seeds * 3);
  EXPECT_GT(tally.misses, seeds * 3);
}

TEST_P(FirstHit, OnHardCasesAgreesWithADenseSearch) {
  const Shape cases[] = {
      modified(Twist{2 * kPi}, leaf(Cuboid{{0.8f, 1, 0.1f}})),
      modified(Twist{1}, leaf(Capsule{{0, 0, -40}, {0, 0, -1}, 0.3f})),
      modified(Bend{3}, leaf(Cuboid{{1.5f, 0.1f, 0.5f}})),
      {Sphere{}, {}, {{10, 0.1, 1}, {20, 0, 30}}},
      {Torus{}, {}, {{10, 0.1, 1}, {20, 0, 30}}},
      joined(Csg::Kind::intersect, 0, {leaf(Sphere{}), leaf(Gyroid{0.7f, 0.004f})}),
      modified(Displace{noise_relief({.kind = Noise::Kind::ridged, .octaves = 4}, 0.2), 0.5f}, leaf(Sphere{0.7f})),
      modified(Repeat{{1, 0, 1}}, leaf(Cuboid{{0.8f, 0.1f, 0.1f}}, {0.7, -0.6, 0.3}, {0, 30, 20})),
      leaf(Cone{0, 1, 1}),
  };
  for (const Shape& shape : cases) {
    SCOPED_TRACE(&shape - cases);
    Tally tally;
    compare_with_search(GetParam(), shape, {{0, 0, 4}}, 8, {350, 350}, is_thorough(GetParam()) ? 150 : 50, tally);
    EXPECT_GT(tally.hits, 0);
  }
}

TEST_P(FirstHit, OnRidgedTerrainAtAGrazingAngleAgreesWithADenseSearch) {
  const Shape terrain = leaf(Terrain{noise_relief({.kind = Noise::Kind::ridged, .octaves = 7}, 3), 1});
  Tally tally;
  compare_with_search(GetParam(), terrain, {{0, 1.02, 0}}, 500, {500, 40}, is_thorough(GetParam()) ? 200 : 20, tally);
  EXPECT_GT(tally.hits, 0);
  EXPECT_GT(tally.misses, 0);
}

// On a floor that the sun reaches with room to spare, nothing may be dimmed.
TEST_P(FirstHit, LooseFieldsCastNoGhostShadows) {
  const Shape cases[] = {
      modified(Twist{2 * kPi}, leaf(Cuboid{{0.5f, 1, 0.1f}})),
      modified(Bend{1.5f}, leaf(Cuboid{{1, 0.1f, 0.3f}})),
      {Sphere{}, {}, {{10, 0.1, 1}}},
      {Torus{}, {}, {{10, 0.1, 0.5}}},
      modified(Displace{noise_relief({.octaves = 4}, 0.1), 0.3f}, leaf(Sphere{0.4f})),
      modified(Repeat{{1, 0, 3}}, leaf(Cuboid{{0.7f, 0.1f, 0.1f}}, {0.4, 0, 0.5})),
  };
  for (const Shape& shape : cases) {
    // A narrow view of the floor from below the shape. Everything is within 1 of z = 0, and the penumbra within 0.15.
    World world = bare_world({0, -1.5, 1.7}, {0, -2, 1.7}, 64, 16);
    world.camera.projection = CameraSettings::Projection::orthographic;
    world.camera.height = 1;
    world.lights = {{Light{.direction = {0, 1, 0}, .softness = 0.05f}}};
    world.objects = {leaf(HalfSpace{}, {0, -2, 0}), shape};
    const Frame frame = picture(GetParam(), world);
    EXPECT_GT(std::ranges::min(frame.color[0]), 0.799) << &shape - cases;
  }
}

}  // namespace
}  // namespace isomarch
