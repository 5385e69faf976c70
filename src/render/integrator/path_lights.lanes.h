// The lights of the `path` integrator: drawn from each hit, and met by the rays that leave it. Where both ways find the
// same light, the power heuristic weighs them (Veach and Guibas 1995).
//
// A lamp is a disc whose angular width is its softness, so its penumbra is as wide as a marched one.
#pragma once

#include "render/integrator/paths.lanes.h"
#include "render/material/bsdf.lanes.h"
#include "render/transport/interaction.lanes.h"

ISOMARCH_LANES_BEGIN

// What a path draws random numbers for. The first two are the camera's; the rest are drawn at each bounce.
enum class Dimension { pixel, lens, lamp, sky, choice, direction, count };

HWY_INLINE Vec2 random_pair(const Paths& paths, Dimension dimension, int i) {
  return paths.sampler.random(
      to_int(load(paths.depth, i)) * static_cast<int>(Dimension::count) + static_cast<int>(dimension), i);
}

// Adds to `light` what the lamps and a textured sky send along the rays by way of their hits.
void sample_lights(Workspace& work, const Interaction& at, const Bsdf& bsdf, const Paths& paths, Points& light);

// The light of the lamps that one vector of rays passes through before its hits.
Vec3 lamps_along(const View& view, const Interaction& at, const Paths& paths, int i);

// What one vector of rays sees if it escapes.
Vec3 sky_along(const View& view, const Rays& rays, const Paths& paths, Mask escaped, int i);

ISOMARCH_LANES_END
