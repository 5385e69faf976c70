// The `direct` integrator, which turns rays into colours. It marches, finds the normal, footprint and material, adds
// the lights, and then follows one reflected and one refracted ray from each glossy hit (Whitted 1980). It uses no
// random numbers.
#pragma once

#include "render/camera/camera.lanes.h"
#include "render/transport/interaction.lanes.h"

ISOMARCH_LANES_BEGIN

// An interaction, with the light that comes back along its rays.
struct Trace : Interaction {
  Points color;
  Floats alpha;  // only in a transparent picture
  // Edge detection uses these, with hits.t and hits.grazing, to find aliasing that the footprint has not filtered.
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
