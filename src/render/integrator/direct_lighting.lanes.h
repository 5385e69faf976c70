// The light that reaches a packet's hits straight from the lights.
#pragma once

#include "render/material/bsdf.lanes.h"
#include "render/shadow/soft_shadow.lanes.h"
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

// As find_visibility, but with the spheres' closed forms where they apply.
void find_shadows(Workspaces& spaces, Workspace& work, const Surface& surface, const ShadowRays& rays,
                  Floats& visibility);

// The light of the lamps that one vector of refracted rays sees before its hits, through a lobe of this alpha. A
// reflected ray must not add it, because the highlight has.
Vec3 lamps_beyond_glass(const View& view, const Interaction& at, Float alpha, int i);

ISOMARCH_LANES_END
