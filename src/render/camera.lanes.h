// Rays from the camera.
#pragma once

#include "math/packet.lanes.h"
#include "render/camera.h"
#include "render/rays.h"

ISOMARCH_LANES_BEGIN

// Places on the film, in pixels from its top left corner.
struct FilmPoints {
  Floats x, y;
  float spacing;  // between samples, in pixels: each one's footprint is this wide
  LaneSet lanes;
};

void cast_rays(const Camera& camera, const FilmPoints& film, Rays& rays);

ISOMARCH_LANES_END
