// The kernels that compare two pictures a tile at a time, which keeps the many intermediate planes small.
#pragma once

#include <array>

#include "image/compare/flip_filters.h"
#include "image/frame.h"
#include "math/isa.h"

namespace isomarch {

// A square of a picture, with the margin around it that the filters reach into.
struct MarginedTile {
  static constexpr int kSide = 128;
  static constexpr int kRows = kSide + 2 * kFlipRadius;
  static constexpr int kStride = (kRows + 15) / 16 * 16;  // whole vectors
  static constexpr int kSize = kRows * kStride;

  static constexpr int index(int x, int y) { return (y + kFlipRadius) * kStride + x + kFlipRadius; }

  std::array<Plane, 4> rgba{Plane(kSize), Plane(kSize), Plane(kSize), Plane(kSize)};  // as stored, with 1 for white
  bool is_linear = false;
};

struct ErrorSums {
  double largest = 0, absolute = 0, squared = 0;
};

// Sums the errors over the top left `width` by `height` pixels of the tiles.
ISOMARCH_KERNEL(ErrorSums sum_errors(const MarginedTile& first, const MarginedTile& second, int width, int height))

// Returns the FLIP error of each of the tile's kSide by kSide pixels.
ISOMARCH_KERNEL(Plane flip_of_tile(const MarginedTile& first, const MarginedTile& second, const FlipFilters& filters))

}  // namespace isomarch
