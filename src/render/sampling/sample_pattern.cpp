#include "render/sampling/sample_pattern.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numeric>

namespace isomarch {
namespace {

// The squared distance, in rows and columns, between the nearest two points (i, i x stride mod count).
int64_t nearest_squared(int count, int stride) {
  int64_t nearest = INT64_MAX;
  for (int64_t i = 1; i < count && i * i < nearest; i++) {
    const int64_t row = std::min(i * stride % count, count - i * stride % count);
    nearest = std::min(nearest, i * i + row * row);
  }
  return nearest;
}

}  // namespace

SamplePattern sample_pattern(int count) {
  // The only lattice of four is a diagonal; this is the rotated grid.
  if (count == 4) return {{0.125f, 0.375f}, {0.375f, 0.875f}, {0.625f, 0.125f}, {0.875f, 0.625f}};
  int stride = 1;
  for (int candidate = 2; candidate <= count / 2; candidate++) {
    if (std::gcd(candidate, count) != 1) continue;
    if (nearest_squared(count, candidate) > nearest_squared(count, stride)) stride = candidate;
  }
  SamplePattern pattern;
  for (int64_t i = 0; i < count; i++) {
    pattern.push_back((vec2(i, (i * stride + stride / 2) % count) + 0.5f) / static_cast<float>(count));
  }
  return pattern;
}

}  // namespace isomarch
