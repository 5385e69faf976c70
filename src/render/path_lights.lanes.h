// The lights of the `path` integrator: drawn from each hit, and met by the rays that leave it. Where both ways find the
// same light, the power heuristic weighs them (Veach and Guibas 1995).
//
// A lamp is a disc whose angular width is its softness, so its penumbra is as wide as a marched one.
#pragma once

#include "render/lobes.lanes.h"
#include "render/paths.lanes.h"
#include "render/trace.lanes.h"

ISOMARCH_LANES_BEGIN

// What a path draws random numbers for. The first two are the camera's; the rest are drawn at each bounce.
enum class Purpose { pixel, lens, lamp, sky, choice, direction, count };

HWY_INLINE Vec2 draw(const Paths& paths, Purpose purpose, int i) {
  return paths.names.random(to_int(load(paths.depth, i)) * static_cast<int>(Purpose::count) + static_cast<int>(purpose),
                            i);
}

// Adds to `light` what the lamps and a textured sky send along the rays by way of their hits.
void sample_lights(Workspace& work, const Trace& at, const Lobes& lobes, const Paths& paths, Points& light);

// The light of the lamps that one vector of rays passes through before its hits.
Vec3 lamps_along(const Stage& stage, const Trace& trace, const Paths& paths, int i);

// What one vector of rays sees if it escapes.
Vec3 sky_along(const Stage& stage, const Rays& rays, const Paths& paths, Mask escaped, int i);

ISOMARCH_LANES_END
