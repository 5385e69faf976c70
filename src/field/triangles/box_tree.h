// A binary BVH of axis-aligned boxes over a surface's triangles. It finds what a ray crosses and which triangles are
// near each other, and the tree that finds distances takes its shape from it.
#pragma once

#include <functional>
#include <span>

#include "field/triangles/surface.h"

namespace isomarch::triangles {

class BoxTree {
 public:
  static constexpr uint32_t kLeafSize = 8;
  // A node of at most this many triangles has at most kLeafSize leaves below it, and all but one of them are full.
  static constexpr uint32_t kTwigSize = kLeafSize * kLeafSize;
  static constexpr int kMostDepth = 64;

  struct Extent {
    vec3 low{kInfinity}, high{-kInfinity};

    void add(const Extent& other) { *this = {glm::min(low, other.low), glm::max(high, other.high)}; }
  };
  struct Node {
    Extent box;
    uint32_t first = 0, count = 0;  // its triangles, in order()
    uint32_t left = 0;              // its first child, which the second follows

    bool is_leaf() const { return count <= kLeafSize; }
  };

  BoxTree() = default;
  // Every other call must be given the same surface, though its triangles may have been turned over.
  explicit BoxTree(const Surface& surface);

  // The root is the first. There is none if the surface is empty.
  const std::vector<Node>& nodes() const { return nodes_; }
  // The triangles' indices, leaf by leaf.
  const std::vector<uint32_t>& order() const { return order_; }

  // How many times a closed surface wraps around the point: 0 outside, 1 inside, 2 where two parts overlap. Only the
  // triangles that `counts` accepts are counted, if it is given.
  int winding_number(const Surface& surface, const dvec3& point,
                     const std::function<bool(uint32_t face)>& counts = {}) const;

  // Calls `visit`, on several threads, with each triangle and the others whose boxes come within `gap` of its own.
  void for_each_neighbourhood(const Surface& surface, float gap,
                              const std::function<void(uint32_t, std::span<const uint32_t>)>& visit) const;

 private:
  template <typename Enters, typename Visit>
  void walk(const Enters& enters, const Visit& visit_leaf) const;

  std::vector<Node> nodes_;
  std::vector<uint32_t> order_;
};

}  // namespace isomarch::triangles
