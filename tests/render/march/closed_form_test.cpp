// Plain solids are met in closed form, and a few copies are spelled out as nodes of their own. Under an offset of 0
// neither happens, and the field is the same, so that is the reference.
#include "each_isa.h"
#include "field/random_tree.h"
#include "render/worlds.h"

namespace isomarch {
namespace {

Shape marched(Shape shape) {
  const int material = std::exchange(shape.material, kInheritedMaterial);
  return painted(modified(Offset{}, std::move(shape)), material);
}

std::vector<Primitive> plain_solids() {
  return {Sphere{0.8f},
          Cuboid{{0.7f, 0.4f, 0.5f}},
          Cuboid{{0.7f, 0.4f, 0.5f}, 0.2f},
          Cylinder{0.5f, 0.7f},
          Cylinder{0.5f, 0.7f, 0.15f},
          Cone{0.8f, 0, 0.7f},
          Cone{0.3f, 0.7f, 0.5f},
          Cone{0.5f, 0.5f, 0.5f},
          Ellipsoid{{0.9f, 0.3f, 0.6f}},
          Capsule{{-0.5f, -0.2f, 0.1f}, {0.4f, 0.5f, -0.2f}, 0.3f},
          Capsule{vec3(0.1f), vec3(0.1f), 0.6f}};
}

ISOMARCH_SUITE_ON_EACH_ISA(ClosedForms);

TEST_P(ClosedForms, HitWhereTheMarchDoes) {
  constexpr int kSide = 2001;
  RandomTrees random(3);
  for (const Primitive& solid : plain_solids()) {
    for (const bool from_inside : {false, true}) {
      Shape shape = leaf(solid, random.within(0.05), random.within(180));
      shape.placement.scale = dvec3(random.between(0.8, 1.3));
      World world = bare_world(from_inside ? dvec3(0.1, 0.1, 0) : dvec3(1, 1.5, 3), {0, 0, -0.1}, kSide, kSide);
      world.objects = {shape};
      const Renderer closed(world, {.isa = GetParam()});
      world.objects = {marched(shape)};
      const Renderer reference(world, {.isa = GetParam()});
      int hits = 0;
      for (int ray = 0; ray < 100; ray++) {
        const int x = random.below(kSide);
        const int y = random.below(kSide);
        const PixelProbe found = closed.probe_pixel(x, y);
        const PixelProbe expected = reference.probe_pixel(x, y);
        ASSERT_EQ(found.hit, expected.hit) << "solid " << solid.index() << ", pixel " << x << ", " << y;
        hits += found.hit;
        if (found.hit) {
          // A march that skims a surface may stop well before it, but not far above it.
          EXPECT_NEAR(glm::dot(found.position - expected.position, dvec3(found.normal)), 0, 5e-4) << solid.index();
        }
      }
      EXPECT_GT(hits, 5);
    }
  }
}

TEST_P(ClosedForms, TakeOneStep) {
  World world = bare_world({0, 0, 5}, dvec3(0), 101, 101);
  world.objects = {leaf(Sphere{1})};
  const PixelProbe probe = Renderer(world, {.isa = GetParam()}).probe_pixel(50, 50);
  EXPECT_EQ(probe.steps, 1);
  EXPECT_NEAR(probe.t, 4, 1e-6);
}

TEST_P(ClosedForms, CastTheShadowsThatTheMarchFinds) {
  RandomTrees random(8);
  for (const Primitive& solid : plain_solids()) {
    // From below the solid, the camera sees only the floor.
    World world = bare_world({0, 1, 0.01}, dvec3(0), 48, 48);
    world.camera.fov_degrees = 120;
    world.lights = {{Light{.direction = {0.1, 1, 0}, .softness = random.between(0.05, 0.2)}}};
    const Shape shape = leaf(solid, {0, 2.5, 0}, random.within(180));
    world.objects = {leaf(HalfSpace{}), shape};
    const Frame closed = picture(GetParam(), world);
    world.objects.back() = marched(shape);
    EXPECT_LT(errors_between(closed, picture(GetParam(), world)).largest, 5e-3) << solid.index();
    EXPECT_EQ(closed.color[0][closed.index(24, 24)], 0);
  }
}

TEST_P(ClosedForms, LetNoSunIntoARoomOfOverlappingBoxes) {
  World world = bare_world({0.5, 0.2, 0.6}, {-1, -0.6, -1}, 48, 32);
  world.camera.fov_degrees = 90;
  world.image.samples = 8;
  world.integrator = {.type = IntegratorSettings::Type::path, .bounces = 4};
  world.lights = {{Light{.direction = {-0.5, 0.7, 0.4}}}};
  for (int axis = 0; axis < 3; axis++) {
    for (const double side : {-1.0, 1.0}) {
      vec3 half(1.1f);
      dvec3 place(0);
      half[axis] = 0.1f;
      place[axis] = side;
      world.objects.push_back(leaf(Cuboid{half}, place));
    }
  }
  EXPECT_EQ(std::ranges::max(picture(GetParam(), world).color[0]), 0);
}

TEST_P(ClosedForms, MirroredCopiesThatOverlapStaySymmetric) {
  World world = bare_world({0, 0, 4}, dvec3(0), 32, 24);
  const int material = add_material(world, checker(0.37, 0.9f, 0.1f));
  world.objects = {modified(Mirror{}, painted(leaf(Cuboid{{1, 1, 0.1f}}, {0.3, 0, 0}), material))};
  const Frame frame = picture(GetParam(), world);
  for (int x = 0; x < 16; x++) {
    EXPECT_NEAR(frame.color[0][frame.index(x, 10)], frame.color[0][frame.index(31 - x, 10)], 0.02) << x;
  }
}

TEST_P(ClosedForms, SpelledOutCopiesHaveTheModifiersField) {
  RandomTrees random(4);
  const std::vector<Modifier> modifiers{Ring{7}, Mirror{{true, false, true}}, Repeat{{0.9f, 0, 1.2f}, {3, 1, 2}}};
  for (const Modifier& modifier : modifiers) {
    Shape copies = modified(modifier, leaf(Torus{0.4f, 0.1f}, {0.6, 0.1, 0.3}, random.within(180)));
    copies.placement = {dvec3(1.3), random.within(180), random.within(1)};
    const Shape cut = joined(Csg::Kind::subtract, 0.1f, {leaf(Sphere{1}), copies});
    for (const Shape& shape : {copies, cut}) {
      std::vector<vec3> points(200);
      for (vec3& point : points) point = random.within(2.5);
      const Tape tape({&shape, 1}, dvec3(0), Overhangs::ignored);
      ASSERT_GT(tape.entries().size(), 3U);
      const std::vector<float> expected = field_at(GetParam(), shape, points);
      const std::vector<Measurement> found = measure(GetParam(), tape, points);
      for (size_t i = 0; i < points.size(); i++) EXPECT_NEAR(found[i].field, expected[i], 1e-5) << modifier.index();
    }
  }
}

}  // namespace
}  // namespace isomarch
