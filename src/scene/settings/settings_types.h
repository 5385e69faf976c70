// The tables of a scene's settings: image, camera, marcher and integrator.
#pragma once

#include "scene/table/family.h"
#include "world/world.h"

namespace isomarch::table {

const Table<ImageSettings>& image_settings();
const Table<CameraSettings>& camera_settings();
const Table<MarchSettings>& march_settings();
const Table<IntegratorSettings>& integrator_settings();

}  // namespace isomarch::table
