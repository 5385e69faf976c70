// Places the camera, where the scene does not, so that it shows all the bounded objects.
#pragma once

#include "world/world.h"

namespace isomarch {

// The `given` camera, with all that was absent filled in.
CameraSettings framed_camera(const World& world, const CameraSettings& given);
inline CameraSettings framed_camera(const World& world) { return framed_camera(world, world.camera); }

}  // namespace isomarch
