// Vectors of two and three components, one in each lane.
#pragma once

#include "math/lanes.h"
#include "math/vector.h"

ISOMARCH_LANES_BEGIN

// Plain vectors, as precise as the lanes.
using real2 = glm::vec<2, Real>;
using real3 = glm::vec<3, Real>;

struct Vec2 {
  Float x, y;
  Vec2() = default;
  HWY_INLINE Vec2(Float x, Float y) : x(x), y(y) {}
  HWY_INLINE explicit Vec2(Float both) : x(both), y(both) {}
  HWY_INLINE Vec2(const vec2& v) : x(v.x), y(v.y) {}
#ifdef ISOMARCH_PRECISE
  HWY_INLINE Vec2(const dvec2& v) : x(v.x), y(v.y) {}
#endif
};

HWY_INLINE Vec2 operator+(const Vec2& a, const Vec2& b) { return {a.x + b.x, a.y + b.y}; }
HWY_INLINE Vec2 operator-(const Vec2& a, const Vec2& b) { return {a.x - b.x, a.y - b.y}; }
HWY_INLINE Vec2 operator*(const Vec2& a, const Vec2& b) { return {a.x * b.x, a.y * b.y}; }
HWY_INLINE Vec2 operator*(const Vec2& a, Float s) { return {a.x * s, a.y * s}; }
HWY_INLINE Vec2 operator*(Float s, const Vec2& a) { return a * s; }
HWY_INLINE Vec2 operator/(const Vec2& a, Float s) { return a * (1.0f / s); }
HWY_INLINE Vec2 operator-(const Vec2& a) { return {-a.x, -a.y}; }
HWY_INLINE Float dot(const Vec2& a, const Vec2& b) { return fma(a.x, b.x, a.y * b.y); }
HWY_INLINE Float cross(const Vec2& a, const Vec2& b) { return a.x * b.y - a.y * b.x; }
HWY_INLINE Float length(const Vec2& a) { return sqrt(dot(a, a)); }
HWY_INLINE Vec2 abs(const Vec2& a) { return {abs(a.x), abs(a.y)}; }
HWY_INLINE Vec2 floor(const Vec2& a) { return {floor(a.x), floor(a.y)}; }
HWY_INLINE Vec2 max(const Vec2& a, Float b) { return {max(a.x, b), max(a.y, b)}; }
HWY_INLINE Vec2 select(Mask m, const Vec2& a, const Vec2& b) { return {select(m, a.x, b.x), select(m, a.y, b.y)}; }

struct Vec3 {
  Float x, y, z;
  Vec3() = default;
  HWY_INLINE Vec3(Float x, Float y, Float z) : x(x), y(y), z(z) {}
  HWY_INLINE explicit Vec3(Float all) : x(all), y(all), z(all) {}
  HWY_INLINE Vec3(const vec3& v) : x(v.x), y(v.y), z(v.z) {}
#ifdef ISOMARCH_PRECISE
  HWY_INLINE Vec3(const dvec3& v) : x(v.x), y(v.y), z(v.z) {}
#endif
};

HWY_INLINE Vec3 operator+(const Vec3& a, const Vec3& b) { return {a.x + b.x, a.y + b.y, a.z + b.z}; }
HWY_INLINE Vec3 operator-(const Vec3& a, const Vec3& b) { return {a.x - b.x, a.y - b.y, a.z - b.z}; }
HWY_INLINE Vec3 operator*(const Vec3& a, const Vec3& b) { return {a.x * b.x, a.y * b.y, a.z * b.z}; }
HWY_INLINE Vec3 operator*(const Vec3& a, Float s) { return {a.x * s, a.y * s, a.z * s}; }
HWY_INLINE Vec3 operator*(Float s, const Vec3& a) { return a * s; }
HWY_INLINE Vec3 operator/(const Vec3& a, Float s) { return a * (1.0f / s); }
HWY_INLINE Vec3 operator-(const Vec3& a) { return {-a.x, -a.y, -a.z}; }
HWY_INLINE Vec3& operator+=(Vec3& a, const Vec3& b) { return a = a + b; }
HWY_INLINE Vec3& operator*=(Vec3& a, const Vec3& b) { return a = a * b; }
HWY_INLINE Float dot(const Vec3& a, const Vec3& b) { return fma(a.x, b.x, fma(a.y, b.y, a.z * b.z)); }
HWY_INLINE Vec3 cross(const Vec3& a, const Vec3& b) {
  return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}
HWY_INLINE Float length(const Vec3& a) { return sqrt(dot(a, a)); }
// The zero vector stays zero.
HWY_INLINE Vec3 normalize(const Vec3& a) { return a / max(length(a), 1e-30f); }
HWY_INLINE Vec3 abs(const Vec3& a) { return {abs(a.x), abs(a.y), abs(a.z)}; }
HWY_INLINE Vec3 floor(const Vec3& a) { return {floor(a.x), floor(a.y), floor(a.z)}; }
HWY_INLINE Vec3 min(const Vec3& a, const Vec3& b) { return {min(a.x, b.x), min(a.y, b.y), min(a.z, b.z)}; }
HWY_INLINE Vec3 max(const Vec3& a, const Vec3& b) { return {max(a.x, b.x), max(a.y, b.y), max(a.z, b.z)}; }
HWY_INLINE Vec3 min(const Vec3& a, Float b) { return min(a, Vec3(b)); }
HWY_INLINE Vec3 max(const Vec3& a, Float b) { return max(a, Vec3(b)); }
HWY_INLINE Float largest(const Vec3& a) { return max(a.x, max(a.y, a.z)); }
HWY_INLINE Float smallest(const Vec3& a) { return min(a.x, min(a.y, a.z)); }
// a * s + b
HWY_INLINE Vec3 fma(const Vec3& a, Float s, const Vec3& b) {
  return {fma(a.x, s, b.x), fma(a.y, s, b.y), fma(a.z, s, b.z)};
}
HWY_INLINE Vec3 mix(const Vec3& a, const Vec3& b, Float amount) { return fma(b - a, amount, a); }
HWY_INLINE Vec3 select(Mask m, const Vec3& a, const Vec3& b) {
  return {select(m, a.x, b.x), select(m, a.y, b.y), select(m, a.z, b.z)};
}
HWY_INLINE Vec3 transform(const mat3& m, const Vec3& v) { return fma(m[0], v.x, fma(m[1], v.y, Vec3(m[2]) * v.z)); }

ISOMARCH_LANES_END
