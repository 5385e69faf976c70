// The primitives' fields, after Inigo Quilez's distance functions.
//
// A primitive has either distance(shape, p), for one vector of points, or evaluate(shape, query, out), for a packet.
#pragma once

#include "field/primitives.h"
#include "field/query.h"
#include "math/packet.lanes.h"

ISOMARCH_LANES_BEGIN

// From how far a point is beyond each pair of a box's faces.
HWY_INLINE Float box_distance(const Vec3& beyond) { return length(max(beyond, 0.0f)) + min(largest(beyond), 0.0f); }

HWY_INLINE Float distance(const HalfSpace& /*plane*/, const Vec3& p) { return p.y; }

HWY_INLINE Float distance(const Sphere& sphere, const Vec3& p) { return length(p) - sphere.radius; }

HWY_INLINE Float distance(const Cuboid& box, const Vec3& p) {
  return box_distance(abs(p) - Vec3(box.half_size - box.round)) - box.round;
}

HWY_INLINE Float distance(const Torus& torus, const Vec3& p) {
  return length(Vec2(length(Vec2(p.x, p.z)) - torus.radius, p.y)) - torus.tube;
}

void evaluate(const Mandelbulb& bulb, const Query& query, Floats& out);

ISOMARCH_LANES_END
