// Bilinear interpolation in a table.
#pragma once

#include "math/lanes.h"

ISOMARCH_LANES_BEGIN

// A position in a table of `columns` x `rows` entries, clamped to the table. Both sizes must be at least 2.
class Bilinear {
 public:
  HWY_INLINE Bilinear(Float column, Float row, int columns, int rows) : columns_(columns) {
    const Int left = clamp(to_int(column), 0, columns - 2);
    const Int top = clamp(to_int(row), 0, rows - 2);
    corner_ = top * columns + left;
    across_ = saturate(column - to_float(left));
    down_ = saturate(row - to_float(top));
  }

  HWY_INLINE Float read(const float* table, Int offset = 0) const {
    const Int at = corner_ + offset;
    return mix(mix(gather(table, at), gather(table + 1, at), across_),
               mix(gather(table + columns_, at), gather(table + columns_ + 1, at), across_), down_);
  }

 private:
  Int corner_;
  Float across_, down_;
  int columns_;
};

ISOMARCH_LANES_END
