// The store for the bricks of the clouds' light grids, which volume/cloud_grid.lanes.h fills as rays need them.
//
// A brick follows from its key alone. So it does not matter which thread makes it, or whether it is made twice.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <mutex>
#include <unordered_map>

#include "math/packet.h"

namespace isomarch {

// One packet of columns that run toward a light. Neighbouring bricks both hold the nodes on their common face.
struct CloudBrick {
  static constexpr int kSide = 8;
  static constexpr int kLength = 32;
  static constexpr int kFull = 0xffff;

  // The share of the light that reaches each node, out of kFull. The columns lie end to end.
  std::array<uint16_t, size_t{kPacketSize} * kLength> shares;
};

struct CloudBrickKey {
  int32_t grid;  // stands for the cloud, the light, what blocks it, and the level
  int32_t u, v, w;

  bool operator==(const CloudBrickKey&) const = default;
  size_t hash() const {
    const auto term = [](int32_t part, uint32_t stride) { return static_cast<uint32_t>(part) * stride; };
    return (term(grid, 0x9e3779b9U) + term(u, 0x8da6b343U) + term(v, 0xd8163841U) + term(w, 0xcb1ab31fU)) >> 8U;
  }
};

// Any thread may use it.
class CloudBricks {
 public:
  // When it holds this many, it forgets them all.
  explicit CloudBricks(size_t capacity) : capacity_(capacity) {}

  // Null if there is none.
  std::shared_ptr<const CloudBrick> find(const CloudBrickKey& key) const {
    const std::scoped_lock lock(mutex_);
    const auto found = bricks_.find(key);
    return found == bricks_.end() ? nullptr : found->second;
  }

  void add(const CloudBrickKey& key, const std::shared_ptr<const CloudBrick>& brick) {
    const std::scoped_lock lock(mutex_);
    if (bricks_.size() >= capacity_) bricks_.clear();
    bricks_.try_emplace(key, brick);
  }

 private:
  struct Hash {
    size_t operator()(const CloudBrickKey& key) const { return key.hash(); }
  };

  size_t capacity_;
  mutable std::mutex mutex_;
  std::unordered_map<CloudBrickKey, std::shared_ptr<const CloudBrick>, Hash> bricks_;
};

}  // namespace isomarch
