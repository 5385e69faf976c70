// Looking a texture up at surface points, filtered over their footprints.
#pragma once

#include "math/vector.lanes.h"
#include "texture/texture.h"

ISOMARCH_LANES_BEGIN

// A point with its unit normal, and where the next pixel to the right and the next one down meet its tangent plane.
struct SurfacePoint {
  Vec3 position, dpdx, dpdy, normal;
};

struct Lookup {
  SurfacePoint object;  // in the frame of the node that carries the material
  SurfacePoint world;
  Float orbit;  // a fractal's orbit trap, in 0..1
  Mask active;  // the other lanes may hold anything, and their results are not used
};

Vec3 sample(const Paint& paint, const Lookup& at);

ISOMARCH_LANES_END
