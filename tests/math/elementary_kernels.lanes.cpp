#include "math/elementary_kernels.h"

#include "math/elementary.lanes.h"
#include "math/vector.lanes.h"

ISOMARCH_LANES_BEGIN

ElementaryValues elementary_values(float a, float b) {
  const Float x = a;
  const Float y = b;
  return {first_lane(sin(x)),
          first_lane(cos(x)),
          first_lane(atan2(x, y)),
          first_lane(exp(x)),
          first_lane(log(abs(x))),
          first_lane(pow(abs(x), y)),
          first_lane(length(Vec3(x, y, 1.0f))),
          count(from_bits(to_bits(x < y)) & first_lanes(1))};
}

ISOMARCH_LANES_END
