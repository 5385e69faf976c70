// A world made ready for the kernels. Immutable, and shared by all threads.
#pragma once

#include <vector>

#include "field/tape.h"
#include "render/camera.h"
#include "render/renderer.h"
#include "render/sample_pattern.h"

namespace isomarch {

struct Stage {
  Stage(World world, const RenderOptions& options);

  World world;
  RenderOptions options;
  CameraSettings framed;
  // The tape's coordinates are the world's less this, the camera's target, so that a scene far from the world's origin
  // keeps its precision.
  dvec3 origin;
  Camera camera;
  Tape tape;
  float max_distance;
  std::vector<Light> lights;
  // The one pattern of a fixed count; or those that `samples: auto` chooses from, smallest first.
  std::vector<SamplePattern> patterns;
};

}  // namespace isomarch
