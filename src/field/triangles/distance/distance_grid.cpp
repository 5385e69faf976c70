#include "field/triangles/distance/distance_grid.h"

#include <memory>

namespace isomarch::triangles {

DistanceGrid::DistanceGrid(const vec3& half_size, float spacing)
    : spacing_(spacing),
      size_(2.0f * glm::ceil(half_size / (spacing * kBrickCells) + 1.0f)),
      middle_(glm::ivec3(size_) * (kBrickCells / 2)),
      bricks_(size_.x * size_.y * size_.z) {}

DistanceGrid::~DistanceGrid() {
  for (const std::atomic<Brick*>& brick : bricks_) delete brick.load();
}

DistanceGrid::Brick* DistanceGrid::add_brick(std::atomic<Brick*>& slot) {
  auto brick = std::make_unique<Brick>();
  Brick* earlier = nullptr;
  return slot.compare_exchange_strong(earlier, brick.get()) ? brick.release() : earlier;
}

}  // namespace isomarch::triangles
