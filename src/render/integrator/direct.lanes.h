// The `direct` integrator, which turns rays into colours. It marches, finds the normal, footprint and material, adds
// the lights, and then follows reflected and refracted rays from each glossy hit (Whitted 1980). It uses no
// random numbers.
#pragma once

#include "render/camera/camera.lanes.h"
#include "render/integrator/lobe_rays.lanes.h"
#include "render/integrator/shared_lobes.h"

ISOMARCH_LANES_BEGIN

// An interaction, with the light that comes back along its rays.
struct Trace : Interaction {
  Siblings siblings;  // given with the camera's rays
  Points color;
  Floats alpha;  // only in a transparent picture
  // Edge detection uses these, with hits.t and hits.grazing, to find aliasing that the footprint has not filtered.
  Floats signature;  // of the material, and of those seen in it or through it; 0 for the background
  Floats shading;    // the luminance that the pixel would have without its textures
  Floats glitter;    // from 0 to 1: how likely a highlight or a reflection is to change within the pixel
  // If the siblings are interleaved: the lanes whose lobes are shared with the neighbouring pixels, and those lobes.
  LaneSet sharing = 0;
  SharedLobes<Floats> shared;
};

// Fills in all that follows from the camera's rays and their siblings in `out`.
void trace_rays(Workspaces& spaces, Trace& out);

void trace(Workspaces& spaces, const FilmPoints& film, Trace& out);

ISOMARCH_LANES_END
