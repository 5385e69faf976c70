// Rays that leave a surface, with their differentials carried through reflection and refraction (Igehy 1999).
#pragma once

#include "render/material/bsdf.lanes.h"
#include "render/transport/interaction.lanes.h"

ISOMARCH_LANES_BEGIN

// A direction, and how it changes to the next pixel right and down. A normal is given in the same way.
struct DifferentialVector {
  Vec3 direction, dx, dy;
};

HWY_INLINE DifferentialVector direction_of(const Rays& rays, int i) {
  return {load(rays.direction, i), load(rays.dx.direction, i), load(rays.dy.direction, i)};
}
HWY_INLINE DifferentialVector select(Mask mask, const DifferentialVector& a, const DifferentialVector& b) {
  return {select(mask, a.direction, b.direction), select(mask, a.dx, b.dx), select(mask, a.dy, b.dy)};
}

DifferentialVector reflected(const DifferentialVector& ray, const DifferentialVector& normal);
// Beyond the critical angle, the ray runs along the surface.
DifferentialVector refracted(const DifferentialVector& ray, const DifferentialVector& normal, Float eta);

// Sends one vector of rays on from their hits, `through` the surface or else back from it, and says which medium they
// enter. `blur` is an angle to add to their footprints.
void spawn_rays(const Interaction& from, const Bsdf& bsdf, const DifferentialVector& outgoing, Mask through, Float blur,
                Rays& rays, Medium& medium, int i);

ISOMARCH_LANES_END
