// Light shafts: the lamps' light that the fog scatters once into a ray, with shadows and without noise. As everywhere,
// fog does not dim the light on its way from a lamp.
#pragma once

#include "math/vector.lanes.h"
#include "render/scene/view.h"

ISOMARCH_LANES_BEGIN

struct FogRay {
  Vec3 origin, direction;
  Float length;
  Float width, spread;  // as in Rays
  Float cloud_t, open;  // beyond `cloud_t`, clouds leave only the share `open` in view
  Mask active;
};

// The radiance that reaches the ray's origin, if all of the fog's extinction were scattering.
Vec3 light_shafts(const View& view, const FogRay& ray);

ISOMARCH_LANES_END
