// From places on the film to colours: march, normal and footprint, material, light.
#pragma once

#include "render/camera.lanes.h"
#include "render/material.lanes.h"

ISOMARCH_LANES_BEGIN

struct Trace {
  Rays rays;
  Hits hits;
  Surface surface;  // these two hold nothing when no ray hit
  Finish finish;
  Points color;
  // With hits.t and hits.grazing, these tell where the footprint has not filtered the picture.
  Floats signature;  // of the material; 0 for the background
  Floats shading;    // the luminance that the pixel would have without its textures
};

void trace(Workspace& work, const FilmPoints& film, Trace& out);

ISOMARCH_LANES_END
