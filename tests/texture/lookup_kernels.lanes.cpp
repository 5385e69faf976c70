#include "texture/lookup_kernels.h"

#include "texture/sample.lanes.h"

ISOMARCH_LANES_BEGIN

vec3 sample_at(const Paint& paint, const TestPoint& point) {
  const SurfacePoint surface{point.position, point.dpdx, point.dpdy, point.normal};
  const Vec3 value = sample(paint, {surface, surface, 0.0f, every_lane()});
  return {first_lane(value.x), first_lane(value.y), first_lane(value.z)};
}

ISOMARCH_LANES_END
