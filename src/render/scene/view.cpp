#include "render/scene/view.h"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

#include "field/evaluate/measure.h"
#include "render/scene/close_up.h"
#include "render/scene/cloud_bricks.h"
#include "render/scene/shadow_map.h"
#include "world/framing.h"

namespace isomarch {
namespace {

constexpr float kLeastResolvedRows = 720;
constexpr int kPathSamples = 256;
constexpr int kBlurSamples = 64;
// A moment is one instant while the shutter is open. Each needs a whole compiled scene, so a very large scene gets
// fewer.
constexpr size_t kMostMoments = 64;
constexpr size_t kFewestMoments = 8;
constexpr size_t kEntriesInAllMoments = 500'000;
// At 4 kB each.
constexpr size_t kMostCloudBricks = 32'768;
constexpr size_t kMostCloudBricksInMoment = 2048;

std::vector<SamplePattern> patterns_for(const ImageSettings& image) {
  if (image.samples != ImageSettings::kAutoSamples) return {sample_pattern(image.samples)};
  const int most = image.max_samples.value_or(16);
  return {sample_pattern(std::min(most, 4)), sample_pattern(std::min(most, 8)), sample_pattern(most),
          sample_pattern(image.max_samples.value_or(32)), sample_pattern(image.max_samples.value_or(64))};
}

// Returns the numbers below `count` in bit-reversed order, so that every prefix is spread over the whole range.
std::vector<size_t> spread_order(size_t count) {
  std::vector<size_t> order{0};
  for (size_t step = std::bit_ceil(count) / 2; step > 0; step /= 2) {
    for (const size_t earlier : std::vector(order)) {
      if (earlier + step < count) order.push_back(earlier + step);
    }
  }
  return order;
}

World world_after(const View& frame, double frames) {
  World world = frame.options.world_after(frames);
  world.image = frame.scene.world.image;
  world.integrator = frame.scene.world.integrator;
  return world;
}

std::vector<std::unique_ptr<const View>> moments_of(const View& frame) {
  const size_t affordable = std::bit_floor(kEntriesInAllMoments / (frame.scene.tape.entries().size() + 1));
  const size_t count =
      std::min<size_t>(frame.most_random_samples(), std::clamp(affordable, kFewestMoments, kMostMoments));
  if (count == 1) return {};
  const std::vector<size_t> order = spread_order(count);
  const RenderOptions still{.isa = frame.options.isa, .prune = frame.options.prune};
  std::vector<std::unique_ptr<const View>> moments(count);
  tbb::parallel_for(size_t{0}, count, [&](size_t i) {
    const double share = (static_cast<double>(order[i]) + 0.5) / static_cast<double>(count) - 0.5;
    moments[i] = make_view(world_after(frame, share * frame.framed.shutter), still, &frame.scene, true);
  });
  return moments;
}

void measure_room_around_lamps(View& view) {
  std::vector<float*> rooms;
  std::vector<vec3> places;
  for (Lamp& lamp : view.lights.lamps) {
    if (lamp.distant || !lamp.shadows) continue;
    rooms.push_back(&lamp.room);
    places.push_back(lamp.position);
    if (!lamp.rectangle) continue;
    for (ShadowTarget& target : lamp.rectangle->targets) {
      rooms.push_back(&target.room);
      places.push_back(target.position);
    }
  }
  const std::vector<Measurement> found = measure(view.options.isa, *view.scene.subsets.occluders.all, places);
  // Shadow rays are lifted off their surfaces, and so end a little beside the lamp.
  constexpr float kSureShare = 0.8f;
  for (size_t i = 0; i < rooms.size(); i++) *rooms[i] = kSureShare * std::abs(found[i].distance);
}

}  // namespace

View::View(std::shared_ptr<const CompiledScene> compiled, const CameraSettings& framed, const RenderOptions& options,
           bool is_moment)
    : shared_scene(std::move(compiled)),
      scene(*shared_scene),
      options(options),
      is_moment(is_moment),
      framed(framed),
      camera(make_camera(framed, scene.world.image, scene.origin)),
      max_distance(
          static_cast<float>(std::min(scene.world.march.max_distance.value_or(1000.0 * camera.distance), 1e16))),
      fineness(std::min(static_cast<float>(scene.world.image.height) / kLeastResolvedRows, 1.0f)),
      lights(make_light_rig(scene.world, scene.sky.get(), camera, scene.origin, max_distance)),
      fog_shadows(std::make_shared<LazyFogShadows>()) {
  const World& world = scene.world;
  camera.floors = floors_under(camera, scene.tape);
  measure_room_around_lamps(*this);
  const EnvironmentLight environment = lights.total_environment();
  zenith_light = environment.uniform;
  if (scene.sky) zenith_light += environment.sky * scene.sky->prefiltered.toward_zenith();

  const int light_count = static_cast<int>(lights.lamps.size()) + (zenith_light != vec3(0) ? 1 : 0);
  for (size_t i = 0; i < world.volumes.size(); i++) {
    clouds.push_back(make_cloud(world.volumes[i], scene.cloud_shapes[i], scene.origin, light_count, camera.scene_size));
  }
  cloud_bricks = std::make_shared<CloudBricks>(is_moment ? kMostCloudBricksInMoment : kMostCloudBricks);
  if (options.world_after && framed.shutter > 0) moments = moments_of(*this);
  if (!is_stochastic()) patterns = patterns_for(world.image);
  if (options.world_after && (needs_motion(world.post) || std::ranges::count(options.layers, "motion") > 0)) {
    motion = std::make_unique<const Motion>(world, scene.origin, world_after(*this, 1));
  }
}

bool View::is_stochastic() const {
  return scene.traces_paths() || is_moment || (most_random_samples() > 1 && (camera.aperture > 0 || !moments.empty()));
}

int View::most_random_samples() const {
  const ImageSettings& image = scene.world.image;
  if (image.samples != ImageSettings::kAutoSamples) return image.samples;
  return image.max_samples.value_or(scene.traces_paths() ? kPathSamples : kBlurSamples);
}

std::unique_ptr<const View> make_view(World world, const RenderOptions& options, const CompiledScene* previous,
                                      bool is_moment) {
  const CameraSettings framed = framed_camera(world);
  auto scene = std::make_shared<const CompiledScene>(std::move(world), *framed.target, options.isa, previous);
  if (const std::optional<dvec3> origin = close_up_origin(*scene, framed, options.isa)) {
    scene = std::make_shared<const CompiledScene>(scene->world, *origin, options.isa, scene.get(), Precision::doubles);
  }
  return std::make_unique<const View>(std::move(scene), framed, options, is_moment);
}

}  // namespace isomarch
