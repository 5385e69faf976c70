// A world's lights, sorted by how they are computed.
#pragma once

#include <vector>

#include "render/camera/camera.h"
#include "render/light/lamp.h"
#include "render/light/sky.h"

namespace isomarch {

struct LightRig {
  std::vector<Lamp> lamps;
  std::vector<EnvironmentLight> environment;

  // Returns the sum of all the environment lights, without their ambient occlusion.
  EnvironmentLight total_environment() const;
  // Whether some lamp is seen by the rays that `direct` refracts.
  bool shows_through_glass() const;
};

// Whether the background gives light to diffuse surfaces.
bool is_lit_by_sky(const World& world);

// A world that names no lights gets a studio's. `origin` is that of the tape's coordinates. `sky` may be null.
LightRig make_light_rig(const World& world, const Sky* sky, const Camera& camera, const dvec3& origin,
                        float max_distance);

}  // namespace isomarch
