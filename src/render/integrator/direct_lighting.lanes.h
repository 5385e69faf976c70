// The light that reaches a packet's hits straight from the lights.
#pragma once

#include "render/material/bsdf.lanes.h"
#include "render/transport/interaction.lanes.h"

ISOMARCH_LANES_BEGIN

struct Lighting {
  Points diffuse;  // the sum of the lights: what a white diffuse surface would show
  // These two are only filled in where there are lobes.
  Points highlight;   // the lamps, as a white reflected lobe shows them
  Floats unoccluded;  // to the sky
};

// `lobes` is null when no hit is glossy. Shadow and occlusion rays see the tape that the hits are on.
void gather_light(Workspaces& spaces, const Interaction& at, const Bsdf* bsdf, Lighting& lighting);

ISOMARCH_LANES_END
