// A cache of a solid's signed distances at the points of a lattice. Each is measured when it is first needed, so time
// and memory go only where rays go. Any thread may fill it: a sample is the same whoever measures it.
#pragma once

#include <array>
#include <atomic>
#include <vector>

#include "math/vector.h"

namespace isomarch::triangles {

class DistanceGrid {
 public:
  // A brick is a cube of cells, with the samples at all their corners. A sample of 0 has yet to be measured.
  static constexpr int kBrickCells = 16;
  static constexpr int kBrickSide = kBrickCells + 1;
  using Sample = std::atomic<float>;
  using Brick = std::array<Sample, kBrickSide * kBrickSide * kBrickSide>;

  // The grid reaches at least kBrickCells cells beyond the box of that half size about the origin.
  DistanceGrid(const vec3& half_size, float spacing);
  ~DistanceGrid();
  DistanceGrid(DistanceGrid&&) = default;

  float spacing() const { return spacing_; }

  // Corner k of a cell is k & 1 along x, k & 2 along y and k & 4 along z. Its sample is this far after the first.
  static constexpr int offset_of(int corner) {
    return ((corner >> 2) * kBrickSide + (corner >> 1 & 1)) * kBrickSide + (corner & 1);
  }

  // The first sample of the cell that starts at (x, y, z) x spacing(); null if that is beyond the grid.
  Sample* cell(int x, int y, int z) const {
    constexpr unsigned kCells = kBrickCells;
    const unsigned u = x + middle_.x;
    const unsigned v = y + middle_.y;
    const unsigned w = z + middle_.z;
    if (u / kCells >= size_.x || v / kCells >= size_.y || w / kCells >= size_.z) return nullptr;
    std::atomic<Brick*>& slot = bricks_[(w / kCells * size_.y + v / kCells) * size_.x + u / kCells];
    Brick* samples = slot.load(std::memory_order_acquire);
    if (samples == nullptr) samples = add_brick(slot);
    return &(*samples)[(w % kCells * kBrickSide + v % kCells) * kBrickSide + u % kCells];
  }

 private:
  static Brick* add_brick(std::atomic<Brick*>& slot);

  float spacing_;
  glm::uvec3 size_;    // in bricks
  glm::ivec3 middle_;  // the cell at the origin
  mutable std::vector<std::atomic<Brick*>> bricks_;
};

}  // namespace isomarch::triangles
