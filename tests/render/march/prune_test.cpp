#include "each_isa.h"
#include "field/random_tree.h"
#include "render/worlds.h"

namespace isomarch {
namespace {

// Several trees over a floor, in soft sunlight. Unpruned they are slow, so only a thorough run gets the full size.
World random_world(unsigned seed, Isa isa) {
  const int side = is_thorough(isa) ? 32 : 16;
  RandomTrees random(seed);
  World world = bare_world(dvec3(0, 3, 6) + random.within(2), {0, 0.7, 0}, 3 * side, 2 * side);
  world.lights = {{Light{.direction = dvec3(0, 1, 0) + random.within(0.8), .softness = random.between(0, 0.2)},
                   Light{.kind = Light::Kind::ambient, .radiance = vec3(0.2f)}}};
  for (int i = 0; i < 3; i++) add_material(world, {vec3(random.within(0.4) + 0.5)});
  world.objects = {leaf(HalfSpace{})};
  for (int i = 0; i < 5; i++) {
    world.objects.push_back(random.tree(3, 4));
    world.objects.back().placement.translate += dvec3(random.between(-2.5, 2.5), 1, random.between(-2, 2));
  }
  return world;
}

ISOMARCH_SUITE_ON_EACH_ISA(Pruning);

TEST_P(Pruning, DoesNotChangeThePicture) {
  const unsigned seeds = is_thorough(GetParam()) ? 40 : 4;
  for (unsigned seed = 0; seed < seeds; seed++) {
    const World world = random_world(seed, GetParam());
    // A thousandth is a quarter of an 8-bit level.
    EXPECT_LT(errors_between(picture(GetParam(), world), picture(GetParam(), world, false)).largest, 1e-3) << seed;
  }
}

TEST_P(Pruning, DoesNotChangeOcclusionOrBounces) {
  const unsigned seeds = is_thorough(GetParam()) ? 12 : 2;
  for (unsigned seed = 0; seed < seeds; seed++) {
    World world = random_world(seed, GetParam());
    world.background = {};
    world.lights->back().occlusion = 0.3f * static_cast<float>(1 + seed % 5);
    world.lights->push_back({.kind = Light::Kind::point, .radiance = vec3(4), .position = {1, 4, 1}});
    world.materials[1].metallic = world.materials[2].transmission = world.materials[3].specular = {vec3(1)};
    world.materials[1].roughness = world.materials[2].roughness = {vec3(0)};
    if (seed % 3 == 1) world.integrator = {.type = IntegratorSettings::Type::path, .bounces = 3};
    EXPECT_LT(errors_between(picture(GetParam(), world), picture(GetParam(), world, false)).largest, 1e-3) << seed;
  }
}

TEST_P(Pruning, DoesNotChangeOcclusionInACrowd) {
  RandomTrees random(2);
  World world = bare_world({0, 3, 4}, dvec3(0), 48, 32);
  world.lights->front().occlusion = 2;
  world.objects = {leaf(HalfSpace{})};
  for (int i = 0; i < 150; i++) {
    const dvec3 place = random.within(1.5) * dvec3(1, 0.3, 1);
    world.objects.push_back(i % 2 == 0 ? leaf(Sphere{0.1f}, place) : leaf(Torus{0.1f, 0.03f}, place));
  }
  const Frame pruned = picture(GetParam(), world);
  EXPECT_LT(errors_between(pruned, picture(GetParam(), world, false)).largest, 1e-3);
  EXPECT_LT(pruned.color[0][pruned.index(24, 16)], 0.75f);
}

TEST_P(Pruning, SkipsWhatARayCannotSee) {
  World world = bare_world({0, 0, 10}, dvec3(0), 101, 101);
  world.objects = {leaf(Sphere{}), leaf(Sphere{}, {2.5, 0, 5})};
  const auto steps = [&](bool prune) {
    return Renderer(world, {.isa = GetParam(), .prune = prune}).probe_pixel(0, 0).steps;
  };
  EXPECT_EQ(steps(true), 0);
  EXPECT_GT(steps(false), 0);
}

}  // namespace
}  // namespace isomarch
