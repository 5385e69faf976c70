// How much work a render did, for --stats and for warnings.
#pragma once

#include <cstdint>

namespace isomarch {

struct RayCounts {
  uint64_t rays = 0;  // camera rays and their bounces
  uint64_t shadow_rays = 0;
  uint64_t steps = 0;            // evaluations of the field along rays of any kind
  uint64_t out_of_steps = 0;     // of `rays`, those that used up march.max_steps
  uint64_t density_samples = 0;  // of clouds

  RayCounts& operator+=(const RayCounts& other) {
    rays += other.rays;
    shadow_rays += other.shadow_rays;
    steps += other.steps;
    density_samples += other.density_samples;
    out_of_steps += other.out_of_steps;
    return *this;
  }
};

}  // namespace isomarch
