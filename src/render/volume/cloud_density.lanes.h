// A cloud's density at points, and its mean between two of them.
#pragma once

#include "math/packet.lanes.h"
#include "render/scene/cloud.h"
#include "render/scene/ray_counts.h"

ISOMARCH_LANES_BEGIN

// See Cloud.
struct Density {
  Floats level, amount;
  Floats clearance;  // a ray may go this far with little risk of missing any cloud; 0 inside it
};

// Detail finer than `width` is left out. Only `lanes` get values that mean something, but all get finite ones.
void sample_density(const Cloud& cloud, const Points& position, const Floats& width, LaneSet lanes, Density& out,
                    RayCounts& counts);

// The mean of clamp(x, 0, 1) as x runs evenly from a to b.
HWY_INLINE Float mean_of_ramp(Float a, Float b) {
  const Float low = min(a, b);
  const Float high = max(a, b);
  const Float integral = 0.5f * (square(saturate(high)) - square(saturate(low))) + (max(high, 1.0f) - max(low, 1.0f));
  return select(high - low > 1e-3f, integral / (high - low), saturate(0.5f * (a + b)));
}

ISOMARCH_LANES_END
