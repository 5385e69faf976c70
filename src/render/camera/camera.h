// The camera as the kernels use it, in the tape's coordinates: the world's less the compiled scene's origin.
#pragma once

#include <vector>

#include "field/compile/tape.h"
#include "world/world.h"

namespace isomarch {

struct Camera {
  CameraSettings::Projection projection;
  vec3 position, forward;
  // One pixel to the right and one down: in the direction at unit depth, or for parallel rays in the origin.
  // In a panorama their lengths are angles.
  vec3 right, down;
  vec2 centre;     // of the picture, in pixels
  float distance;  // to the target: the scene's own unit of length
  float aperture, focus;
  // The planes that it looks down on. Parallel rays that would start below one start just above it instead.
  std::vector<Ground> floors;
};

// Throws InputError when the camera stands on its target.
Camera make_camera(const CameraSettings& framed, const ImageSettings& image, const dvec3& origin);

std::vector<Ground> floors_under(const Camera& camera, const Tape& tape);

}  // namespace isomarch
