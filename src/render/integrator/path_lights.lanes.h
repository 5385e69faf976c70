// The lights of the `path` integrator. A path finds a light in two ways: by next-event estimation at each hit, and when
// a ray sampled from the BSDF meets it. Multiple importance sampling combines the two with the power heuristic (Veach
// and Guibas 1995).
//
// A lamp is a disc whose angular width is its softness, so its penumbra is as wide as a marched soft shadow's.
#pragma once

#include "render/integrator/paths.lanes.h"
#include "render/material/bsdf.lanes.h"
#include "render/transport/interaction.lanes.h"

ISOMARCH_LANES_BEGIN

// The uses that a path has for random numbers. The first two are the camera's; the rest are sampled at each bounce.
// Those after `count` are numbered far beyond any path's others.
enum class Dimension {
  pixel,
  lens,
  lamp,
  sky,
  choice,
  direction,
  count,
  emitter = 1 << 24,
  emitter_choice,
  flight,
  shadow_flight
};

HWY_INLINE Vec2 random_pair(const Paths& paths, Dimension dimension, int i) {
  return paths.sampler.random(
      to_int(load(paths.depth, i)) * static_cast<int>(Dimension::count) + static_cast<int>(dimension), i);
}

// Next-event estimation: adds to `light` what the hits scatter back along the rays from the lamps and a textured sky.
void sample_lights(Workspace& work, const Interaction& at, const Bsdf& bsdf, const Paths& paths, Points& light);

// The light of the lamps that one vector of rays passes through before its hits.
Vec3 lamps_along(const View& view, const Interaction& at, const Paths& paths, int i);

// What one vector of rays sees if it escapes.
Vec3 sky_along(const View& view, const Rays& rays, const Paths& paths, Mask escaped, int i);

ISOMARCH_LANES_END
