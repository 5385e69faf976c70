// A bounding volume hierarchy (BVH) over the children of a node, the parts of a scene or the pieces of a tube. It
// lets a search skip many of them with one test.
#pragma once

#include <span>
#include <vector>

#include "math/vector.h"

namespace isomarch {

// The region in which a node can affect the scene's field. Let c be the cutoff: the caller needs exact field values
// only where they are below c. The node then matters only within gain * c of the box low..high. See "Pruning" in
// docs/architecture.md.
struct Reach {
  vec3 low{0}, high{0};
  float gain = 1;
  // If this is above 0, a ball of this radius about the box's centre gives the same guarantee and is smaller.
  float radius = 0;
};

// A binary tree in prefix order.
struct Bvh {
  struct Node {
    Reach reach;
    int size = 1;    // the number of nodes in this subtree, itself included
    int member = 0;  // for a leaf, its tape entry's offset from the parent entry, or from the start of the tape
  };
  std::vector<Node> nodes;
};

Bvh build_bvh(std::span<const Bvh::Node> leaves);

}  // namespace isomarch
