// Rays that leave a surface, with their differentials carried through reflection and refraction (Igehy 1999).
#pragma once

#include "render/trace.lanes.h"

ISOMARCH_LANES_BEGIN

// A direction, and how it changes to the next pixel right and down. A normal is given in the same way.
struct Heading {
  Vec3 direction, dx, dy;
};

HWY_INLINE Heading heading_of(const Rays& rays, int i) {
  return {load(rays.direction, i), load(rays.dx.direction, i), load(rays.dy.direction, i)};
}
HWY_INLINE Heading select(Mask mask, const Heading& a, const Heading& b) {
  return {select(mask, a.direction, b.direction), select(mask, a.dx, b.dx), select(mask, a.dy, b.dy)};
}

Heading reflected(const Heading& ray, const Heading& normal);
// Beyond the critical angle, the ray runs along the surface.
Heading refracted(const Heading& ray, const Heading& normal, Float eta);

// Sends one vector of rays on from their hits: `through` the surface, or else back from it. `blur` is an angle to add
// to their footprints.
void leave_surface(const Stage& stage, const Trace& from, const Heading& heading, Mask through, Float blur, Rays& rays,
                   int i);

ISOMARCH_LANES_END
