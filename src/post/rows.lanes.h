// Reading and writing the rows of a plane, whose width need not be a whole number of vectors.
#pragma once

#include <algorithm>

#include "math/lanes.h"

ISOMARCH_LANES_BEGIN

// The values from column x on. A column beyond either end reads the nearest one.
HWY_INLINE Float load_in_row(const float* row, int width, int x) {
  return x >= 0 && x + kLanes <= width ? load(row + x) : gather(row, clamp(lane_index() + x, 0, width - 1));
}

// Drops the lanes that lie beyond the row's end.
HWY_INLINE void store_in_row(Float value, float* row, int width, int x) {
  if (x + kLanes <= width) return store(value, row + x);
  float values[kLanes];
  store(value, values);
  std::copy_n(values, width - x, row + x);
}

ISOMARCH_LANES_END
