// Made-up frames for the tests of filters.
#pragma once

#include <gtest/gtest.h>

#include <functional>
#include <numeric>

#include "image/frame.h"

namespace isomarch {

// The part of an endless picture that lies in `area`.
inline std::vector<Plane> planes_over(const Rectangle& area, int count,
                                      const std::function<float(int x, int y, int plane)>& value) {
  std::vector<Plane> planes(count);
  for (int plane = 0; plane < count; plane++) {
    for (int y = area.y; y < area.y + area.height; y++) {
      for (int x = area.x; x < area.x + area.width; x++) planes[plane].push_back(value(x, y, plane));
    }
  }
  return planes;
}

// White noise in 0..1.
inline float speckle(int x, int y, int plane) {
  uint32_t bits = x * 7919U + y * 104729U + plane * 1299709U;
  for (int round = 0; round < 3; round++) bits = (bits ^ bits >> 15U) * 0x2c1b3c6dU;
  return static_cast<float>(bits >> 8U) / (1U << 24U);
}

inline double total(const Plane& plane) { return std::accumulate(plane.begin(), plane.end(), 0.0); }

// `part` holds the pixels of `area`.
inline void expect_same_in(const Rectangle& region, const Frame& whole, const Frame& part, const Rectangle& area) {
  for (size_t c = 0; c < whole.color.size(); c++) {
    for (int y = region.y; y < region.y + region.height; y++) {
      for (int x = region.x; x < region.x + region.width; x++) {
        ASSERT_EQ(part.color[c][part.index(x - area.x, y - area.y)], whole.color[c][whole.index(x, y)]);
      }
    }
  }
}

}  // namespace isomarch
