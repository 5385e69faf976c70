// The inner loops of the post filters. Reads beyond the frame's edge are clamped to the nearest pixel.
#pragma once

#include <cstdint>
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

// How each of `size` new cells along an axis is a weighted sum of old ones.
struct Resampling {
  explicit Resampling(int size) : size(size), taps_(size) {}

  // Adds a tap to a cell, unless that lies outside.
  void add(int cell, int source, double weight) {
    if (cell < 0 || cell >= size) return;
    const size_t tap = taps_[cell]++;
    if (tap == sources.size()) {
      sources.emplace_back(size + kPacketSize);
      weights.emplace_back(size + kPacketSize);
    }
    sources[tap][cell] = source;
    weights[tap][cell] = static_cast<float>(weight);
  }

  int size;
  // By tap, and then by cell, with room to read a vector past the last. A tap that a cell lacks has no weight.
  std::vector<std::vector<int32_t>> sources;
  std::vector<std::vector<float>> weights;

 private:
  std::vector<size_t> taps_;  // how many each cell has
};

// Fills row y of `to` from a plane that is `width` wide.
ISOMARCH_KERNEL(void resample_row(const Plane& from, int width, const Resampling& across, const Resampling& down, int y,
                                  Plane& to))
// Moves each value of `plane` toward that of `other`.
ISOMARCH_KERNEL(void mix_planes(Plane& plane, const Plane& other, float amount))
// Raises alpha enough to carry `amount` of a glow's three planes, since a file shows no light where alpha is 0.
ISOMARCH_KERNEL(void cover_with_glow(Plane& alpha, std::span<const Plane> glow, float amount))

// Each of these fills one row of every colour plane.
ISOMARCH_KERNEL(void convolve_row(const Frame& from, std::span<const PixelTap> taps, int y, std::vector<Plane>& to))
ISOMARCH_KERNEL(void streak_row(const Frame& from, const Streaks& streaks, int y, std::vector<Plane>& to))

}  // namespace isomarch
