// The light that reaches a packet's hits straight from the lights.
#pragma once

#include "render/material/bsdf.lanes.h"
#include "render/transport/tinted_shadow.lanes.h"

ISOMARCH_LANES_BEGIN

struct Lighting {
  const Occluders* occluders;     // null: nothing keeps light from the surface
  const Floats* turns = nullptr;  // see find_ambient_occlusion
  Points diffuse;                 // the sum of the lights: what a white diffuse surface would show
  // These two are only filled in when there is a BSDF.
  Points highlight;   // the lamps, as a white reflected lobe shows them
  Floats unoccluded;  // ambient occlusion: 1 where the sky is fully visible
};

// `bsdf` is null when no hit is glossy.
void gather_light(Workspaces& spaces, const Interaction& at, const Bsdf* bsdf, Lighting& lighting);

// Only the diffuse sum, in some of the lanes, with other occluders than the scene's. With `sampled`, it leaves out the
// environment and the area lights that cast shadows, for the caller to sample.
void gather_diffuse_light(Workspaces& spaces, const Interaction& at, LaneSet lanes, const Occluders* occluders,
                          bool sampled, Lighting& lighting);

// The light of the lamps that one vector of refracted rays sees before its hits, through a lobe of this alpha. A
// reflected ray must not add it, because the highlight has.
Vec3 lamps_beyond_glass(const View& view, const Interaction& at, Float alpha, int i);

ISOMARCH_LANES_END
