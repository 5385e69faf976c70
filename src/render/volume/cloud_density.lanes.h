// A cloud's density at points, and its mean between two of them.
#pragma once

#include "render/scene/workspace.lanes.h"

ISOMARCH_LANES_BEGIN

// See Cloud.
struct Density {
  Floats level, amount;
  Floats clearance;  // a ray may go this far with little risk of missing any cloud; 0 inside it
};

// Detail finer than `width` is left out. Only `lanes` get values that mean something, but all get finite ones.
// A pruned shape gives no clearance beyond its cutoff, or beyond twice `last_clearance` if that is given and greater.
void sample_density(Workspace& work, const Cloud& cloud, const Points& position, const Floats& width, LaneSet lanes,
                    Density& out, const Floats* last_clearance = nullptr);

// The share of its amount that a cloud has at a level.
HWY_INLINE Float fullness(const Cloud& cloud, Float level) {
  return cloud.billows ? square(saturate(level)) : saturate(level);
}

HWY_INLINE Float density_of(const Cloud& cloud, const Density& density, int i) {
  return fullness(cloud, load(density.level, i)) * load(density.amount, i);
}

// The mean fullness as the level runs evenly from a to b.
HWY_INLINE Float mean_fullness(const Cloud& cloud, Float a, Float b) {
  const auto integral = [&](Float level) HWY_ATTR {
    return fma(fullness(cloud, level) * saturate(level), cloud.billows ? 1.0f / 3 : 0.5f, max(level - 1.0f, 0.0f));
  };
  return select(abs(a - b) > 1e-3f, (integral(a) - integral(b)) / (a - b), fullness(cloud, 0.5f * (a + b)));
}

// The mean of extinction x density along the line between two samples.
HWY_INLINE Float mean_extinction(const Cloud& cloud, const Density& a, const Density& b, int i) {
  return mean_fullness(cloud, load(a.level, i), load(b.level, i)) * (load(a.amount, i) + load(b.amount, i)) *
         (0.5f * cloud.extinction);
}

ISOMARCH_LANES_END
