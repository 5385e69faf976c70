// A world's lights, sorted by how they are computed.
#pragma once

#include <vector>

#include "render/camera.h"
#include "render/lamp.h"

namespace isomarch {

struct LightRig {
  std::vector<Lamp> lamps;
  std::vector<Dome> domes;

  // All the domes as one, without their occlusion.
  Dome whole_dome() const;
};

// A world that names no lights gets a studio's. `origin` is that of the tape's coordinates.
LightRig make_light_rig(const World& world, const Camera& camera, const dvec3& origin, float max_distance);

}  // namespace isomarch
