// The `direct` integrator, from rays to colours: march, normal and footprint, material, light, and then the one
// reflected and one refracted ray of each glossy hit (Whitted 1980). It draws no random number.
#pragma once

#include "render/camera/camera.lanes.h"
#include "render/transport/interaction.lanes.h"

ISOMARCH_LANES_BEGIN

// An interaction, with the light that comes back along its rays.
struct Trace : Interaction {
  Points color;
  Floats alpha;  // only in a transparent picture
  // With hits.t and hits.grazing, these tell where the footprint has not filtered the picture.
  Floats signature;  // of the material, and of those seen in it or through it; 0 for the background
  Floats shading;    // the luminance that the pixel would have without its textures
};

// Fills in all that follows from the camera's rays in `out`.
void trace_rays(Workspaces& spaces, Trace& out);

inline void trace(Workspaces& spaces, const FilmPoints& film, Trace& out) {
  cast_rays(spaces.view.camera, film, out.rays);
  trace_rays(spaces, out);
}

ISOMARCH_LANES_END
