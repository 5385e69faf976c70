// The light that reaches a packet's hits straight from the lights.
#pragma once

#include "render/integrator/direct.lanes.h"
#include "render/material/bsdf.lanes.h"

ISOMARCH_LANES_BEGIN

struct Lighting {
  Points diffuse;  // the sum of the lights: what a white diffuse surface would show
  // These two are only filled in where there are lobes.
  Points highlight;   // the lamps, as a white reflected lobe shows them
  Floats unoccluded;  // to the sky
};

// `lobes` is null when no hit is glossy. Shadow and occlusion rays see the tape of `work`.
void gather_light(Workspaces& spaces, Workspace& work, const Trace& at, const Bsdf* bsdf, Lighting& lighting);

ISOMARCH_LANES_END
