// Orthonormal bases about a direction, and the sampling of directions from points of the unit square.
#pragma once

#include "math/elementary.lanes.h"
#include "math/vector.lanes.h"

ISOMARCH_LANES_BEGIN

// Three perpendicular unit vectors, the last of them given (Duff et al. 2017).
struct Basis {
  Vec3 x, y, z;

  HWY_INLINE explicit Basis(const Vec3& axis) : z(axis) {
    const Float sign = copysign(1.0f, z.z);
    const Float a = -1.0f / (sign + z.z);
    const Float b = z.x * z.y * a;
    x = {fma(sign * z.x, z.x * a, 1.0f), sign * b, -sign * z.x};
    y = {b, fma(z.y, z.y * a, sign), -z.y};
  }
  HWY_INLINE Vec3 to_world(const Vec3& v) const { return fma(x, v.x, fma(y, v.y, z * v.z)); }
  HWY_INLINE Vec3 to_local(const Vec3& v) const { return {dot(v, x), dot(v, y), dot(v, z)}; }
};

// The cosine and the sine.
HWY_INLINE Vec2 on_circle(Float angle) { return {cos(angle), sin(angle)}; }
HWY_INLINE Float other_leg(Float leg) { return sqrt(max(1.0f - square(leg), 0.0f)); }
HWY_INLINE Vec3 reflect(const Vec3& direction, const Vec3& normal) {
  return fma(normal, -2.0f * dot(direction, normal), direction);
}

// Evenly over the unit disc.
HWY_INLINE Vec2 sample_disc(const Vec2& random) { return on_circle(2 * kPi * random.y) * sqrt(random.x); }

// Lifts a point of the unit disc to the hemisphere about +z. Uniform points give cosine-weighted directions, with a pdf
// of z / pi.
HWY_INLINE Vec3 above_disc(const Vec2& point) { return {point.x, point.y, other_leg(length(point))}; }

ISOMARCH_LANES_END
