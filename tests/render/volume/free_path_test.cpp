// Scattering in clouds and fog under the `path` integrator.
#include <numbers>
#include <numeric>

#include "each_isa.h"
#include "render/worlds.h"

namespace isomarch {
namespace {

// Looks straight down at the origin, with next to parallel rays.
World from_above(std::optional<int> bounces) {
  World world = bare_world({0, 20, 0.001}, dvec3(0), 8, 8);
  world.camera.fov_degrees = 1;
  world.image.samples = 512;
  world.integrator.type = IntegratorSettings::Type::path;
  world.integrator.bounces = bounces;
  world.lights = {{Light{.direction = {0, 1, 0}, .softness = 0}}};
  return world;
}

Volume level_slab(float depth, float albedo) {
  return {
      .shape = leaf(Cuboid{{500, 0.5f, 500}}), .density = Paint{vec3(1)}, .extinction = depth, .color = vec3(albedo)};
}

double mean_seen(Isa isa, const World& world) {
  const Plane red = picture(isa, world).color[0];
  return std::accumulate(red.begin(), red.end(), 0.0) / static_cast<double>(red.size());
}

// What a slab of this optical depth scatters once, straight up, of a sun whose zenith angle has the cosine `mu`.
double scattered_once(double depth, double g, double mu) {
  const double phase = (1 - g * g) / (4 * std::numbers::pi * std::pow(1 + g * g + 2 * g * mu, 1.5));
  return std::numbers::pi * phase * mu / (1 + mu) * (1 - std::exp(-depth * (1 + 1 / mu)));
}

ISOMARCH_SUITE_ON_EACH_ISA(Scattering);

TEST_P(Scattering, OnceInASlabOfCloudHasItsClosedForm) {
  World world = from_above(0);
  world.lights->front().direction = {0.8, 0.6, 0};
  world.volumes = {level_slab(0.7f, 0.8f)};
  EXPECT_NEAR(mean_seen(GetParam(), world) / (0.8 * scattered_once(0.7, 0.5, 0.6)), 1, 0.025);
  // Two that overlap are one of twice the depth.
  world.volumes.push_back(world.volumes[0]);
  EXPECT_NEAR(mean_seen(GetParam(), world) / (0.8 * scattered_once(1.4, 0.5, 0.6)), 1, 0.025);
}

TEST_P(Scattering, OnceInALayerOfFogHasItsClosedForm) {
  for (const float g : {-0.4f, 0.0f, 0.7f}) {
    World world = from_above(0);
    world.lights->front().direction = {0.8, 0.6, 0};
    world.objects = {painted(leaf(HalfSpace{}), add_material(world, {vec3(0)}))};
    world.fog = {.density = 0.9f, .falloff = 1.5f, .scattering = 1, .anisotropy = g};
    EXPECT_NEAR(mean_seen(GetParam(), world) / scattered_once(0.6, g, 0.6), 1, 0.02);
  }
}

TEST_P(Scattering, ManyTimesInDeepFogAgreesWithChandrasekhar) {
  // A conservative, isotropic half-space reflects H(1)^2 / 8 of a sun overhead straight back, with H(1) = 2.90781. A
  // white floor under a deep layer is all but the same.
  World world = from_above(std::nullopt);
  world.objects = {painted(leaf(HalfSpace{}), add_material(world, {vec3(1)}))};
  world.fog = {.density = 4, .falloff = 1, .scattering = 1};
  EXPECT_NEAR(mean_seen(GetParam(), world), 2.90781 * 2.90781 / 8, 0.03);
}

TEST_P(Scattering, HidesWhiteMediaInAWhiteFurnace) {
  World world = from_above(std::nullopt);
  world.image.samples = 64;
  world.background.zenith = world.background.horizon = world.background.ground = vec3(1);
  world.lights->clear();
  world.volumes = {{.shape = leaf(Sphere{1})}};
  EXPECT_NEAR(mean_seen(GetParam(), world), 1, 2e-3);
  world.fog = {.color = vec3(0), .density = 0.1f, .scattering = 1, .anisotropy = 0.3f};
  EXPECT_NEAR(mean_seen(GetParam(), world), 1, 2e-3);
  world.volumes[0].color = vec3(0.8f);
  EXPECT_LT(mean_seen(GetParam(), world), 0.95);
}

TEST_P(Scattering, HidesAWhiteCloudInAGlowingRoom) {
  // The walls are found both by next-event estimation and by the scattered rays.
  World world = from_above(std::nullopt);
  world.image.samples = 128;
  world.lights->clear();
  world.materials.push_back({.color = {vec3(0)}, .emission = {vec3(1)}});
  const Shape room = joined(Csg::Kind::subtract, 0, {leaf(Sphere{32}), leaf(Sphere{30})});
  world.objects = {painted(room, static_cast<int>(world.materials.size()) - 1)};
  world.volumes = {{.shape = leaf(Sphere{1}), .density = Paint{vec3(1)}, .extinction = 2.0f}};
  EXPECT_NEAR(mean_seen(GetParam(), world), 1, 0.03);
}

TEST_P(Scattering, IsShadowedBySolids) {
  World world = from_above(0);
  world.image.samples = 64;
  world.lights->front().direction = {0.8, 0.6, 0};
  world.volumes = {level_slab(0.7f, 1)};
  world.objects = {leaf(Cuboid{{2, 0.1f, 2}}, {8, 6, 0})};
  EXPECT_EQ(mean_seen(GetParam(), world), 0);
  world.lights->front().shadows = false;
  EXPECT_NEAR(mean_seen(GetParam(), world) / scattered_once(0.7, 0.5, 0.6), 1, 0.06);
}

}  // namespace
}  // namespace isomarch
