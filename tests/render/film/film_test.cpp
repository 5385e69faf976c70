// A picture that gains samples, and a compiled scene that is seen by another camera.
#include "each_isa.h"
#include "render/worlds.h"

namespace isomarch {
namespace {

ISOMARCH_SUITE_ON_EACH_ISA(Films);

World small_still_life(IntegratorSettings::Type integrator, int samples) {
  World world = still_life();
  world.image = {.width = 72, .height = 24, .samples = samples, .max_samples = 32};
  world.integrator = {.type = integrator, .bounces = 1};
  world.post = {BlurFilter{.length = 3}};
  return world;
}

TEST_P(Films, GainSamplesUntilTheyAreTheWholeRender) {
  for (const auto integrator : {IntegratorSettings::Type::direct, IntegratorSettings::Type::path}) {
    for (const int samples : {ImageSettings::kAutoSamples, 12}) {
      const Renderer renderer(small_still_life(integrator, samples), {.isa = GetParam()});
      const Rectangle region{5, 3, 64, 20};
      RayCounts counts;
      const Frame whole = renderer.render(region, counts);

      Film film(renderer.world(), region);
      renderer.expose(film, 1, counts);
      EXPECT_FALSE(film.finished());
      const double first_error = errors_between(renderer.develop(film, counts), whole).rms;
      EXPECT_GT(first_error, 0);
      EXPECT_LT(first_error, 0.1);
      for (const int most : {3, 10, 20, kAllSamples}) renderer.expose(film, most, counts);
      EXPECT_TRUE(film.finished());
      EXPECT_TRUE(renderer.develop(film, counts).color == whole.color);
    }
  }
}

TEST_P(Films, TraceNoRayTwice) {
  const Renderer renderer(small_still_life(IntegratorSettings::Type::path, 12), {.isa = GetParam()});
  RayCounts at_once;
  renderer.render({0, 0, 72, 24}, at_once);
  RayCounts by_stages;
  Film film(renderer.world(), {0, 0, 72, 24});
  for (const int most : {1, 5, 5, kAllSamples, kAllSamples}) renderer.expose(film, most, by_stages);
  EXPECT_EQ(by_stages.rays, at_once.rays);
}

TEST_P(Films, FromAnotherCameraShareTheCompiledScene) {
  World world = still_life();
  world.lights.reset();  // the default lights turn with the camera
  const RenderOptions options{.isa = GetParam()};
  const Renderer first(world, options);

  world.camera.position = {-4, 3, 2};
  const Renderer orbited = first.with_camera(world.camera, options);
  EXPECT_EQ(&orbited.world(), &first.world());
  EXPECT_TRUE(orbited.render().color == picture(GetParam(), world).color);

  world.camera.target = {1, 0.3, -0.5};
  EXPECT_LT(errors_between(first.with_camera(world.camera, options).render(), picture(GetParam(), world)).rms, 0.002);
}

}  // namespace
}  // namespace isomarch
