// Glowing shapes as lights of the `path` integrator; see light/emitters.h. A path finds one by next-event estimation
// and by its own rays, and multiple importance sampling combines the two.
#pragma once

#include "render/integrator/paths.lanes.h"
#include "render/material/bsdf.lanes.h"

ISOMARCH_LANES_BEGIN

// Sets `light` to the emission at the hits, weighted so as not to count again what add_emitter_light has found.
void find_unsampled_emission(const View& view, const Interaction& at, const Paths& paths, Points& light);

// The rays that go on from a packet's hits.
struct Onward {
  Rays rays;
  Medium medium;
  Paths paths;
  Points weight;  // of the BSDF sample, before Russian roulette
};

// Next-event estimation: adds to `light` what the hits scatter back along the rays from the glowing shapes.
void add_emitter_light(Workspaces& spaces, const Interaction& at, const Bsdf& bsdf, const Paths& paths,
                       const Onward& onward, Points& light);

ISOMARCH_LANES_END
