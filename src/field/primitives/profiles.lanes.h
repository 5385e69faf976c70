// The exact distances to flat figures, and to the solids that are made of them.
#pragma once

#include "field/primitives/profiles.h"
#include "field/primitives/solids.lanes.h"

ISOMARCH_LANES_BEGIN

HWY_INLINE Vec2 seen_from_above(const Vec3& p) { return {p.x, -p.z}; }

Float distance_in_plane(const Star& star, const Vec2& p);

void evaluate(const Star& star, const Query& query, Floats& out);
void evaluate(const Polygon& polygon, const Query& query, Floats& out);

ISOMARCH_LANES_END
