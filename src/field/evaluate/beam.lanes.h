// One volume around all of a packet's cones, so that a box which they all miss takes one test. It is the interval
// arithmetic of Wald et al. (2007): each coordinate of the origins and the directions is replaced by its range.
#pragma once

#include <algorithm>

#include "field/evaluate/prune.lanes.h"

ISOMARCH_LANES_BEGIN

class Beam {
 public:
  HWY_INLINE explicit Beam(const Cones& cones) {
    // The directions differ by at most this much along each axis. A wider beam misses too little to pay.
    constexpr float kNarrow = 0.3f;
    if (cones.lanes == 0) return;
    const Range directions = range_of(cones.direction, cones.lanes);
    narrow_ = isomarch::largest(directions.high - directions.low) < kNarrow;
    if (!narrow_) return;
    origins_ = range_of(cones.origin, cones.lanes);
    radius_ = greatest_of(cones.radius, cones.lanes);
    slope_ = greatest_of(cones.slope, cones.lanes);
    end_ = greatest_of(cones.end, cones.lanes);
    for (int axis = 0; axis < 3; axis++) {
      rising_[axis] = inverse(directions.high[axis]);
      falling_[axis] = inverse(-directions.low[axis]);
    }
  }

  HWY_INLINE bool is_narrow() const { return narrow_; }

  // If so, no cone meets the region.
  HWY_INLINE bool misses(const Reach& reach) const {
    if (!narrow_) return false;
    // How far the beam's upper sides must rise to reach the box, and how far its lower sides must fall.
    const vec3 up = reach.low - origins_.high;
    const vec3 down = origins_.low - reach.high;
    const float farthest = glm::length(glm::max(reach.high - origins_.low, origins_.high - reach.low));
    const float widening = slope_ * reach.gain;
    const float last = widening < 0.5f ? std::min((farthest + radius_ * reach.gain) * (1 + 2 * widening), end_) : end_;
    const float growth = reach.gain * radius_ + (widening + 1e-5f) * last;
    float enter = 0;
    float exit = last;
    const auto limit = [&](float way, float per_speed) {
      const float t = (way - growth) * per_speed;
      per_speed > 0 ? enter = std::max(enter, t) : exit = std::min(exit, t);
    };
    for (int axis = 0; axis < 3; axis++) {
      limit(up[axis], rising_[axis]);
      limit(down[axis], falling_[axis]);
    }
    return enter > exit;
  }

 private:
  struct Range {
    vec3 low, high;
  };

  // A speed of 0 counts as a slight one forward, which only widens the beam.
  static float inverse(float speed) { return 1 / (std::abs(speed) < 1e-12f ? 1e-12f : speed); }

  HWY_INLINE static float greatest_of(const Floats& values, LaneSet lanes) {
    Float most = 0.0f;
    for (const int i : vectors_in(lanes)) most = max(most, select(load(lanes, i), load(values, i), 0.0f));
    return greatest_lane(most);
  }

  HWY_INLINE static Range range_of(const Points& points, LaneSet lanes) {
    const Vec3 first = points[std::countr_zero(lanes)];
    Vec3 low = first;
    Vec3 high = first;
    for (const int i : vectors_in(lanes)) {
      const Vec3 p = select(load(lanes, i), load(points, i), first);
      low = min(low, p);
      high = max(high, p);
    }
    return {{-greatest_lane(-low.x), -greatest_lane(-low.y), -greatest_lane(-low.z)},
            {greatest_lane(high.x), greatest_lane(high.y), greatest_lane(high.z)}};
  }

  bool narrow_ = false;
  Range origins_{};
  vec3 rising_{}, falling_{};  // the reciprocals of the greatest speeds up and down each axis
  float radius_ = 0, slope_ = 0, end_ = 0;
};

ISOMARCH_LANES_END
