// The BVH in which a point's nearest triangle is found. Each node has up to eight children, and each leaf up to eight
// triangles, which are measured side by side on lanes.
//
// A child's box is turned to lie flat along its triangles. From a distance d, some d / s upright boxes of size s might
// hold the nearest point of a slanted surface, but only one or two flat ones.
#pragma once

#include "field/triangles/box_tree.h"

namespace isomarch::triangles {

class DistanceTree {
 public:
  static constexpr int kWidth = BoxTree::kLeafSize;
  using Row = std::array<float, kWidth>;
  using Rows = std::array<Row, 3>;

  // Eight right-handed frames.
  struct Frames {
    Rows origin;
    std::array<Rows, 3> axes;

    void set(int slot, const dvec3& at, const dmat3& columns);
  };
  struct alignas(64) Node {
    std::array<int32_t, kWidth> children;  // the index of a node, or the complement of that of a leaf
    Frames frames;                         // of the boxes, about their centres
    Rows half_size;                        // hugely negative where there is no child
  };
  // In its own frame a triangle's corners are (0, 0, 0), (base, 0, 0) and (tip_x, tip_y, 0), and its front faces +z.
  struct alignas(32) Leaf {
    Frames frames;
    Row base, tip_x, tip_y;
    Row per_left, per_right;  // the reciprocals of the squared lengths of the two sides that meet at the tip
  };

  DistanceTree() = default;
  DistanceTree(const Surface& surface, const BoxTree& tree);

  bool empty() const { return nodes_.empty(); }
  // The root is the first node. Both lists end with a spare item, so a vector that is wider than a row may be loaded.
  const Node* nodes() const { return nodes_.data(); }
  const Leaf* leaves() const { return leaves_.data(); }

 private:
  std::vector<Node> nodes_;
  std::vector<Leaf> leaves_;
};

}  // namespace isomarch::triangles
