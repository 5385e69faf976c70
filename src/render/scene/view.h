// A world made ready for the kernels. Immutable, and shared by all threads.
#pragma once

#include <memory>
#include <vector>

#include "field/compile/tape.h"
#include "render/camera/camera.h"
#include "render/light/light_rig.h"
#include "render/light/sky.h"
#include "render/microfacet/ggx_table.h"
#include "render/renderer.h"
#include "render/sampling/sample_pattern.h"
#include "render/scene/cloud.h"
#include "render/scene/motion.h"
#include "render/scene/subsets.h"

namespace isomarch {

struct View {
  // What has not changed is shared with the `previous` stage, which need not outlive this one.
  // A moment is one of the previous stage's `moments`.
  View(World world, const RenderOptions& options, const View* previous = nullptr, bool is_moment = false);

  bool traces_paths() const { return world.integrator.type == IntegratorSettings::Type::path; }
  // Whether a pixel is an average over random samples: of paths, the lens or the shutter.
  bool is_stochastic() const;
  // The most samples that such a pixel gets.
  int most_random_samples() const;

  World world;
  RenderOptions options;
  bool is_moment;
  CameraSettings framed;
  // The tape's coordinates are the world's less this, the camera's target, so that a scene far from the world's origin
  // keeps its precision.
  dvec3 origin;
  Camera camera;
  Tape tape;
  Subsets subsets;
  float max_distance;
  int bounces;
  float exposure;  // as a factor
  LightRig lights;
  std::shared_ptr<const Sky> sky;             // absent unless it gives light or something reflects it
  std::shared_ptr<const GgxTable> ggx_table;  // absent unless a material is glossy
  vec3 zenith_light{0};                       // what the domes give a face that looks straight up
  std::vector<Cloud> clouds;
  // The one pattern of a fixed count; or those that `samples: auto` chooses from, smallest first.
  std::vector<SamplePattern> patterns;
  // The world at even steps while the shutter is open, in an order of which each beginning is well spread.
  std::vector<std::unique_ptr<const View>> moments;
  std::unique_ptr<const Motion> motion;  // absent unless something moves and a layer or a filter asks how
};

}  // namespace isomarch
