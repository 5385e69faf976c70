// The light that reaches a packet's hits straight from the lights.
#pragma once

#include "render/material/bsdf.lanes.h"
#include "render/transport/interaction.lanes.h"

ISOMARCH_LANES_BEGIN

struct Lighting {
  Points diffuse;  // the sum of the lights: what a white diffuse surface would show
  // These two are only filled in when there is a BSDF.
  Points highlight;   // the lamps, as a white reflected lobe shows them
  Floats unoccluded;  // ambient occlusion: 1 where the sky is fully visible
};

// `bsdf` is null when no hit is glossy. Shadow rays and ambient occlusion use the tape that the hits are on.
void gather_light(Workspaces& spaces, const Interaction& at, const Bsdf* bsdf, Lighting& lighting);

ISOMARCH_LANES_END
