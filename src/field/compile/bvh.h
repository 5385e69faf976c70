// A bounding volume hierarchy over a join's children, so that pruning need not look at each of them.
#pragma once

#include <span>
#include <vector>

#include "math/vector.h"

namespace isomarch {

// Where a node can shape the scene's field: within gain x c of this box, when the field matters only below c.
struct Reach {
  vec3 low{0}, high{0};
  float gain = 1;
  float radius = 0;  // above 0: a ball about the box's centre says the same, and is the smaller
};

// A binary tree in prefix order.
struct Bvh {
  struct Node {
    Reach reach;
    int size = 1;    // of its subtree
    int member = 0;  // in a leaf: what it stands for
  };
  std::vector<Node> nodes;
};

Bvh build_bvh(std::span<const Bvh::Node> leaves);

}  // namespace isomarch
