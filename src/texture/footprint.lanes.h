// The patch of a texture that one pixel covers.
#pragma once

#include "math/vector.lanes.h"

ISOMARCH_LANES_BEGIN

// The parallelogram at + s dx + t dy, for s and t in -1/2..1/2.
struct Footprint {
  Vec3 at, dx, dy;
};

HWY_INLINE Vec2 xy(const Vec3& v) { return {v.x, v.y}; }

HWY_INLINE Footprint transform(const mat3& m, const Footprint& f) {
  return {transform(m, f.at), transform(m, f.dx), transform(m, f.dy)};
}

// 0 in place of a NaN, and small enough that a product of four such numbers is finite.
HWY_INLINE Float tamed(Float x) {
  return select(x == x, clamp(x, -1e9f, 1e9f), 0.0f);
}  // NOLINT(misc-redundant-expression)
HWY_INLINE Vec3 tamed(const Vec3& v) { return {tamed(v.x), tamed(v.y), tamed(v.z)}; }
HWY_INLINE Footprint tamed(const Footprint& f) { return {tamed(f.at), tamed(f.dx), tamed(f.dy)}; }

// How often a loop must run for every active lane to have its own count of turns.
HWY_INLINE int most_turns(Float count, Mask active) {
  return any(active & (count > 1.0f)) ? static_cast<int>(greatest_lane(select(active, count, 1.0f))) : 1;
}

// The middle of part i, when -1/2..1/2 is cut into equal parts of the given length.
HWY_INLINE Float middle_of_part(int i, Float part) { return fma(static_cast<float>(i) + 0.5f, part, -0.5f); }

ISOMARCH_LANES_END
