// The distances to solids with flat faces.
#pragma once

#include "field/solids/polyhedra.h"
#include "field/solids/solids.lanes.h"

ISOMARCH_LANES_BEGIN

// Reflects p if it is behind the plane through the origin whose normal is `mirror`.
HWY_INLINE Vec3 in_front_of(const real3& mirror, const Vec3& p) {
  return fma(mirror, -2.0f * min(dot(p, mirror), 0.0f), p);
}

// Returns the signed distance to the wedge's Platonic solid, with radius 1.
Float distance_in_wedge(const Wedge& wedge, const Vec3& position);

void evaluate(const Platonic& solid, const Query& query, Floats& out);
void evaluate(const SquarePyramid& pyramid, const Query& query, Floats& out);
void evaluate(const Prism& prism, const Query& query, Floats& out);

ISOMARCH_LANES_END
