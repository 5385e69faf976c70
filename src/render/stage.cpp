#include "render/stage.h"

#include <algorithm>
#include <utility>

#include "render/default_lights.h"

namespace isomarch {
namespace {

std::vector<SamplePattern> patterns_for(const ImageSettings& image) {
  if (image.samples != ImageSettings::kAutoSamples) return {sample_pattern(image.samples)};
  const int most = image.max_samples.value_or(16);
  return {sample_pattern(std::min(most, 4)), sample_pattern(std::min(most, 8)), sample_pattern(most)};
}

}  // namespace

Stage::Stage(World world_in, const RenderOptions& options)
    : world(std::move(world_in)),
      options(options),
      framed(framed_camera(world)),
      origin(*framed.target),
      camera(make_camera(framed, world.image)),
      tape(world.objects, origin),
      max_distance(static_cast<float>(std::min(world.march.max_distance.value_or(1000.0 * camera.distance), 1e16))),
      lights(world.lights ? *world.lights : default_lights(camera)),
      patterns(patterns_for(world.image)) {}

}  // namespace isomarch
