// The lights of a world that names none.
#pragma once

#include <vector>

#include "world/find_view.h"
#include "world/world.h"

namespace isomarch {

// Three-point lighting that turns with the camera: a warm key light from over its left shoulder, a cool fill from its
// right and a rim light from behind, plus ambient light. Only the key casts shadows, so the others show the form of a
// solid from within it too.
std::vector<Light> studio_lights(const vec3& camera_right, float scene_size);

// For a camera under a roof, where no sun reaches. These lights pass through walls; ambient occlusion and, if asked
// for, haze give the sense of depth.
void light_interior(const Viewpoint& view, bool adds_haze, World& world);

}  // namespace isomarch
