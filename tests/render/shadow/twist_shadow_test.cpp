// The soft shadow of a helix, against the formula for the true distance.
#include "each_isa.h"
#include "render/worlds.h"

namespace isomarch {
namespace {

constexpr float kRate = 2.6f, kOffset = 1.3f, kRadius = 0.15f, kSoftness = 0.1f;

// Each horizontal slice of the helix is a disc. Only slices within the penumbra's width can matter.
double distance_to_helix(const dvec3& p) {
  double least = 1;
  for (int i = -60; i <= 60; i++) {
    const double y = std::clamp(p.y + 0.01 * i, 1.0, 3.0);
    const double to_disc =
        std::hypot(p.x - kOffset * std::cos(kRate * y), p.z + kOffset * std::sin(kRate * y)) - kRadius;
    least = std::min(least, std::hypot(y - p.y, std::max(to_disc, 0.0)));
  }
  return least;
}

ISOMARCH_SUITE_ON_EACH_ISA(TwistShadow);

TEST_P(TwistShadow, FollowsTheFormulaForTheTrueDistance) {
  const dvec3 light = glm::normalize(dvec3(-1, 1, 0));
  World world = bare_world({3, 20, 0}, {3, 0, 0}, 2000, 2000);
  world.camera.projection = CameraSettings::Projection::orthographic;
  world.camera.height = 4;
  world.lights = {{Light{.direction = {-1, 1, 0}, .softness = kSoftness}}};
  world.objects = {painted(leaf(HalfSpace{}), add_material(world, {vec3(1)})),
                   modified(Twist{kRate}, leaf(Cylinder{kRadius, 1}, {kOffset, 2, 0}))};
  const Renderer renderer(world, {.isa = GetParam()});
  int in_penumbra = 0;
  for (const int x : {400, 800, 1200}) {
    for (int y = 0; y < 2000; y += 20) {
      const auto seen = renderer.probe_pixel(x, y);
      double clearance = 1;
      for (int i = 100; i < 500; i++) {
        const double t = 0.01 * i;
        clearance = std::min(clearance, distance_to_helix(dvec3(seen.position) + t * light) / (kSoftness * t));
      }
      const double expected = glm::smoothstep(0.0, 1.0, clearance);
      EXPECT_NEAR(seen.color.x / light.y, expected, 0.04) << x << ", " << y;
      in_penumbra += expected > 0.05 && expected < 0.95 ? 1 : 0;
    }
  }
  EXPECT_GT(in_penumbra, 40);
}

}  // namespace
}  // namespace isomarch
