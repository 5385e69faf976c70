// Computes a pixel's footprint: the points where its ray differentials meet the tangent plane at the hit. Only the main
// ray is marched, so it does not matter if a neighbouring ray would hit another object (Inigo Quilez; Igehy 1999).
#pragma once

#include "math/packet.lanes.h"
#include "render/camera/rays.h"

ISOMARCH_LANES_BEGIN

// Returns the vector from the hit to where the neighbouring ray meets the tangent plane. The normal must face the ray.
// `least_descent` is a lower limit on how steeply the neighbour meets the plane: see least_descent_on in
// surface.lanes.cpp.
HWY_INLINE Vec3 footprint_edge(const Differential& neighbour, int i, const Vec3& direction, Float t, const Vec3& normal,
                               Float least_descent) {
  const Vec3 turn = load(neighbour.direction, i);
  const Vec3 apart = fma(turn, t, load(neighbour.origin, i));
  const Vec3 along = direction + turn;
  // Near the horizon the neighbour runs along the plane or away from it, and is taken as still descending a little.
  const Float descent = max(-dot(along, normal), max(-0.25f * dot(direction, normal), least_descent));
  return fma(along, dot(apart, normal) / descent, apart);
}

ISOMARCH_LANES_END
