// The simple solids' distances, after Inigo Quilez's.
#pragma once

#include "field/query.lanes.h"
#include "field/solids/solids.h"
#include "math/packet.lanes.h"

ISOMARCH_LANES_BEGIN

// The SDF of a box or a rectangle. `beyond` is abs(p) - half_size: how far the point is outside each pair of faces.
HWY_INLINE Float box_distance(const Vec3& beyond) { return length(max(beyond, 0.0f)) + min(largest(beyond), 0.0f); }
HWY_INLINE Float box_distance(const Vec2& beyond) {
  return length(max(beyond, 0.0f)) + min(max(beyond.x, beyond.y), 0.0f);
}

// Returns the distance to the box low..high, which is 0 inside it.
HWY_INLINE Float distance_outside(const Vec3& p, const vec3& low, const vec3& high) {
  return length(max(max(Vec3(low) - p, p - high), 0.0f));
}

HWY_INLINE Float distance_from_y_axis(const Vec3& p) { return length(Vec2(p.x, p.z)); }

// Returns the squared distance from p to the segment between the origin and `end`. Vector is Vec2 or Vec3, and Plain is
// real2 or real3.
template <typename Vector, typename Plain>
HWY_INLINE Float squared_distance_to_segment(const Vector& p, const Plain& end) {
  const Plain inverse = end / std::max<Real>(glm::dot(end, end), 1e-36f);
  const Vector rest = p - Vector(end) * saturate(dot(p, Vector(inverse)));
  return dot(rest, rest);
}

// The SDF of a 2D shape extruded from y = -half_height to half_height. `across` is the 2D shape's signed distance.
HWY_INLINE Float extruded(Float across, Float y, Real half_height, Real round) {
  return box_distance(Vec2(across + round, abs(y) - (half_height - round))) - round;
}

HWY_INLINE Float distance(const HalfSpace& /*plane*/, const Vec3& p) { return p.y; }

HWY_INLINE Float distance(const Sphere& sphere, const Vec3& p) { return length(p) - sphere.radius; }

HWY_INLINE Float distance(const Cuboid& box, const Vec3& p) {
  return box_distance(abs(p) - Vec3(real3(box.half_size) - Real{box.round})) - box.round;
}

HWY_INLINE Float distance(const Torus& torus, const Vec3& p) {
  return length(Vec2(distance_from_y_axis(p) - torus.radius, p.y)) - torus.tube;
}

HWY_INLINE Float distance(const Cylinder& cylinder, const Vec3& p) {
  return extruded(distance_from_y_axis(p) - cylinder.radius, p.y, cylinder.half_height, cylinder.round);
}

HWY_INLINE Float distance(const Cone& cone, const Vec3& p) {
  const real2 rim(cone.bottom_radius, -cone.half_height);
  const real2 side = real2(cone.top_radius, cone.half_height) - rim;
  const Vec2 q(distance_from_y_axis(p), p.y);
  const Vec2 off_cap(max(q.x - select(q.y < 0.0f, Float(cone.bottom_radius), cone.top_radius), 0.0f),
                     abs(q.y) - cone.half_height);
  const Float gap = sqrt(min(dot(off_cap, off_cap), squared_distance_to_segment(q - rim, side)));
  return select((off_cap.y < 0.0f) & (cross(side, q - rim) > 0.0f), -gap, gap);
}

HWY_INLINE Float distance(const Capsule& capsule, const Vec3& p) {
  return sqrt(squared_distance_to_segment(p - capsule.from, real3(capsule.to) - real3(capsule.from))) - capsule.radius;
}

void evaluate(const Ellipsoid& ellipsoid, const Query& query, Floats& out);
void evaluate(const BoxFrame& frame, const Query& query, Floats& out);
void evaluate(const ChainLink& link, const Query& query, Floats& out);

// Runs formula(p) on the vectors that hold wanted lanes. The others get 0.
template <typename Formula>
HWY_INLINE void evaluate_wanted(const Query& query, Floats& out, const Formula& formula) {
  for (int i = 0; i < query.size; i += kLanes) {
    store((query.wanted & whole_vector(i)) != 0 ? formula(load(query.position, i)) : Float(0.0f), out, i);
  }
}

ISOMARCH_LANES_END
