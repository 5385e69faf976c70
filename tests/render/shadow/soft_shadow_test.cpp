#include "each_isa.h"
#include "render/worlds.h"

namespace isomarch {
namespace {

// A white floor under a ball and a sun, seen from straight above.
World ball_over_floor(float radius, float softness, int size) {
  World world = bare_world({3, 20, 0}, {3, 0, 0}, size, size);
  world.camera.projection = CameraSettings::Projection::orthographic;
  world.camera.height = 4;
  world.lights = {{Light{.direction = {-1, 1, 0}, .softness = softness}}};
  world.objects = {painted(leaf(HalfSpace{}), add_material(world, {vec3(1)})), leaf(Sphere{radius}, {0, 3, 0})};
  return world;
}

double visibility(const Renderer& renderer, int x, int y) {
  return renderer.probe_pixel(x, y).color.x / std::sqrt(0.5);
}

// The stated formula, by a dense search along the ray.
double expected_visibility(const dvec3& from, double radius, double softness) {
  double least = 1;
  for (int i = 1; i < 4000; i++) {
    const double t = 0.002 * i;
    least = std::min(least,
                     (glm::distance(from + t * glm::normalize(dvec3(-1, 1, 0)), {0, 3, 0}) - radius) / (softness * t));
  }
  return glm::smoothstep(0.0, 1.0, least);
}

ISOMARCH_SUITE_ON_EACH_ISA(SoftShadow);

TEST_P(SoftShadow, PenumbraFollowsTheFormulaWithNoBands) {
  for (const float radius : {0.05f, 0.6f}) {
    const Renderer renderer(ball_over_floor(radius, 0.15f, 2000), {.isa = GetParam()});
    double last_error = 0;
    int in_penumbra = 0;
    for (int y = 1000; y < 1800; y += 2) {
      const double expected = expected_visibility(renderer.probe_pixel(1000, y).position, radius, 0.15);
      const double error = visibility(renderer, 1000, y) - expected;
      EXPECT_LT(std::abs(error), 0.015) << y;
      EXPECT_LT(std::abs(error - last_error), 0.005) << "a band at " << y;
      last_error = error;
      in_penumbra += expected > 0.05 && expected < 0.95 ? 1 : 0;
    }
    EXPECT_GT(in_penumbra, 100);
  }
}

TEST_P(SoftShadow, HardShadowIsAboutAPixelSoft) {
  const Renderer renderer(ball_over_floor(0.6f, 0, 200), {.isa = GetParam()});
  int columns_with_a_blend = 0;
  for (int x = 75; x < 125; x++) {
    int blended = 0;
    for (int y = 100; y < 150; y++) blended += std::abs(visibility(renderer, x, y) - 0.5) < 0.49 ? 1 : 0;
    EXPECT_LE(blended, 2);
    columns_with_a_blend += blended > 0 ? 1 : 0;
  }
  EXPECT_GT(columns_with_a_blend, 40);
}

TEST_P(SoftShadow, CanBeTurnedOffOrCutShort) {
  World world = ball_over_floor(0.6f, 0.05f, 200);
  EXPECT_EQ(visibility(Renderer(world, {.isa = GetParam()}), 100, 100), 0);
  world.lights->front().shadow_distance = 3;
  EXPECT_NEAR(visibility(Renderer(world, {.isa = GetParam()}), 100, 100), 1, 1e-3);
  world.lights->front().shadow_distance.reset();
  world.lights->front().shadows = false;
  EXPECT_NEAR(visibility(Renderer(world, {.isa = GetParam()}), 100, 100), 1, 1e-3);
}

}  // namespace
}  // namespace isomarch
