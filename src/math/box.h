// Axis-aligned boxes, which may be empty or endless.
#pragma once

#include "math/affine.h"

namespace isomarch {

struct Box {
  // A side at this coordinate or beyond counts as unbounded. The value is finite, and so is its square as a float.
  static constexpr double kEndless = 1e18;

  dvec3 low{kEndless};
  dvec3 high{-kEndless};

  static Box around_origin(const dvec3& half_size) { return {-half_size, half_size}; }
  static Box everywhere() { return around_origin(dvec3(kEndless)); }

  bool empty() const { return smallest(high - low) < 0; }
  bool bounded() const { return smallest(low) > -kEndless && largest(high) < kEndless; }
  dvec3 centre() const { return (low + high) / 2.0; }
  dvec3 size() const { return high - low; }

  Box joined(const Box& other) const { return {glm::min(low, other.low), glm::max(high, other.high)}; }
  Box overlap(const Box& other) const { return {glm::max(low, other.low), glm::min(high, other.high)}; }
  Box grown(const dvec3& by) const { return empty() ? *this : Box{low - by, high + by}.overlap(everywhere()); }
  Box grown(double by) const { return grown(dvec3(by)); }

  Box mapped(const Affine& map) const {
    if (empty()) return *this;
    constexpr double kHuge = 1e100;
    Box result{map.offset, map.offset};
    for (int axis = 0; axis < 3; axis++) {
      const dvec3 a = map.linear[axis] * (low[axis] <= -kEndless ? -kHuge : low[axis]);
      const dvec3 b = map.linear[axis] * (high[axis] >= kEndless ? kHuge : high[axis]);
      result.low += glm::min(a, b);
      result.high += glm::max(a, b);
    }
    return result.overlap(everywhere());
  }
};

}  // namespace isomarch
