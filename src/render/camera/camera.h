// The camera as the kernels use it. It is in the tape's coordinates: world coordinates minus the compiled scene's
// origin.
#pragma once

#include <vector>

#include "field/compile/tape.h"
#include "world/world.h"

namespace isomarch {

struct Camera {
  CameraSettings::Projection projection;
  vec3 position, forward;
  // The change in a ray from one pixel to the next, rightward and downward. In a perspective view it is a change of
  // direction at unit depth, and in an orthographic view a change of origin. In a panorama the lengths are angles.
  vec3 right, down;
  vec2 centre;     // of the picture, in pixels
  float distance;  // to the target
  // The scene's own unit of length: that distance, or for parallel rays, the one from which a perspective view would
  // show as much. Moving an orthographic camera along its axis does not change it.
  float scene_size;
  float aperture, focus;
  // The ground planes that the camera looks down on. An orthographic ray that would start below one starts just above
  // it instead.
  std::vector<Ground> floors;
};

// Throws InputError when the camera stands on its target.
Camera make_camera(const CameraSettings& framed, const ImageSettings& image, const dvec3& origin);

std::vector<Ground> floors_under(const Camera& camera, const Tape& tape);

}  // namespace isomarch
