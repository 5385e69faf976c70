// Rays against axis-aligned boxes, by the slab test.
#pragma once

#include "math/vector.lanes.h"

ISOMARCH_LANES_BEGIN

// The reciprocal of each of a direction's parts, finite at 0 too.
HWY_INLINE Vec3 slab_slopes(const Vec3& direction) {
  const Vec3 size = max(abs(direction), 1e-15f);
  return {1.0f / copysign(size.x, direction.x), 1.0f / copysign(size.y, direction.y),
          1.0f / copysign(size.z, direction.z)};
}

// A stretch of a ray. It is empty when enter > exit.
struct RayRange {
  Float enter, exit;
};

// The part of start..end that lies in the box. `low` and `high` are measured from the ray's origin.
HWY_INLINE RayRange within_box(const Vec3& low, const Vec3& high, const Vec3& slopes, Float start, Float end) {
  const Vec3 a = low * slopes;
  const Vec3 b = high * slopes;
  return {max(largest(min(a, b)), start), min(smallest(max(a, b)), end)};
}

ISOMARCH_LANES_END
