// The inner loops of the post filters. Each fills one row of every colour plane. Reads beyond the frame's edge are
// clamped to the nearest pixel.
#pragma once

#include <span>
#include <vector>

#include "image/frame.h"
#include "math/isa.h"
#include "math/vector.h"

namespace isomarch {

struct PixelTap {
  int dx, dy;
  float weight;
};

// The streak of each pixel: the vector by which it moves while the shutter is open.
struct Streaks {
  static constexpr int kTile = 16;  // a tile's side in pixels; the grid starts at the picture's top left
  Plane x, y;
  // For each tile, the longest streak that can reach into it.
  Plane longest_x, longest_y;
  int tiles_across = 0;
  int left_in_tile = 0, top_in_tile = 0;  // the position of the frame's first pixel within its tile
};

ISOMARCH_KERNEL(void convolve_row(const Frame& from, std::span<const PixelTap> taps, int y, std::vector<Plane>& to))
ISOMARCH_KERNEL(void streak_row(const Frame& from, const Streaks& streaks, int y, std::vector<Plane>& to))

}  // namespace isomarch
