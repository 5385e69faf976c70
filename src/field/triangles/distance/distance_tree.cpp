#include "field/triangles/distance/distance_tree.h"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <cmath>

#include "math/box.h"

namespace isomarch::triangles {
namespace {

using Vertices = std::array<vec3, 3>;
constexpr int kWidth = DistanceTree::kWidth;
constexpr float kFarAway = 1e17f;

// The frame with this z axis, whose x axis is as near to `along` as it can be.
dmat3 frame_of(const dvec3& normal, const dvec3& along) {
  const dvec3 across = glm::cross(normal, along);
  if (glm::length(across) <= 1e-6 * glm::length(normal) * glm::length(along)) return dmat3(1);
  const dvec3 y = glm::normalize(across);
  const dvec3 z = glm::normalize(normal);
  return {glm::cross(y, z), y, z};
}

// The same triangle, starting with its longest side.
Triangle longest_side_first(const Vertices& corners) {
  const auto side = [&](size_t k) {
    return glm::dot(corners[(k + 1) % 3] - corners[k], corners[(k + 1) % 3] - corners[k]);
  };
  const size_t first = side(0) >= std::max(side(1), side(2)) ? 0 : side(1) >= side(2) ? 1 : 2;
  return {corners[first], corners[(first + 1) % 3], corners[(first + 2) % 3]};
}

// In the frame's coordinates, around every `stride`th triangle.
Box box_in(const dmat3& frame, std::span<const Vertices> triangles, size_t stride) {
  const mat3 local_from_unit = glm::transpose(frame);
  BoxTree::Extent box;
  for (size_t i = 0; i < triangles.size(); i += stride) {
    for (const vec3& corner : triangles[i]) {
      const vec3 local = local_from_unit * corner;
      box.add({local, local});
    }
  }
  return {box.low, box.high};
}

// Takes the tightest of three boxes, as a sample of the triangles shows: the upright one, and two that lie flat. Of
// those, one follows an axis, as the tree's cuts do, and the other the longest edge, as the slivers of a cylinder do.
void fit_box(std::span<const Vertices> triangles, DistanceTree::Node& node, int slot) {
  constexpr size_t kSample = 32;
  constexpr double kRoundingOfBox = 5e-7;
  const size_t stride = (triangles.size() + kSample - 1) / kSample;
  dvec3 normal(0);
  dvec3 longest(0);
  for (size_t i = 0; i < triangles.size(); i += stride) {
    const Triangle t = longest_side_first(triangles[i]);
    normal += area_vector(t);
    if (glm::dot(t[1] - t[0], t[1] - t[0]) > glm::dot(longest, longest)) longest = t[1] - t[0];
  }
  const dvec3 lean = glm::abs(normal);
  const dvec3 axis = dmat3(1)[lean.x == smallest(lean) ? 0 : lean.y <= lean.z ? 1 : 2];
  dmat3 best(1);
  Box box;
  double least = kInfinity;
  for (const dmat3& frame : {dmat3(1), frame_of(normal, axis), frame_of(normal, longest)}) {
    const Box tried = box_in(frame, triangles, stride);
    const dvec3 size = tried.size() + 0.05 * largest(tried.size());
    if (size.x * size.y * size.z >= least) continue;
    least = size.x * size.y * size.z;
    best = frame;
    box = tried;
  }
  if (stride > 1) box = box_in(best, triangles, 1);
  node.frames.set(slot, best * box.centre(), best);
  for (int k = 0; k < 3; k++) node.half_size[k][slot] = static_cast<float>(box.size()[k] / 2 + kRoundingOfBox);
}

void fill_leaf(std::span<const Vertices> triangles, DistanceTree::Leaf& leaf) {
  for (int slot = 0; slot < kWidth; slot++) leaf.frames.set(slot, dvec3(kFarAway), dmat3(1));
  for (int slot = 0; slot < std::ssize(triangles); slot++) {
    const Triangle t = longest_side_first(triangles[slot]);
    const dvec3 normal = area_vector(t);
    if (glm::length(normal) < 1e-18) continue;  // it has no front, and its neighbours cover it
    const dmat3 frame = frame_of(normal, t[1] - t[0]);
    const double base = glm::distance(t[0], t[1]);
    const dvec2 tip((t[2] - t[0]) * frame);
    leaf.frames.set(slot, t[0], frame);
    leaf.base[slot] = static_cast<float>(base);
    leaf.tip_x[slot] = static_cast<float>(tip.x);
    leaf.tip_y[slot] = static_cast<float>(tip.y);
    leaf.per_left[slot] = static_cast<float>(1 / glm::dot(tip, tip));
    leaf.per_right[slot] = static_cast<float>(1 / glm::dot(tip - dvec2(base, 0), tip - dvec2(base, 0)));
  }
}

// Up to kWidth nodes of the binary tree that together hold the triangles of `top`. The largest is opened each time. A
// twig is opened only as the top, since it fills a node of its own.
std::vector<const BoxTree::Node*> wide_children(const BoxTree& tree, const BoxTree::Node& top) {
  const uint32_t unopened = top.count > BoxTree::kTwigSize ? BoxTree::kTwigSize : BoxTree::kLeafSize;
  std::vector<const BoxTree::Node*> children{&top};
  while (children.size() < kWidth) {
    const auto fullest = std::ranges::max_element(children, {}, &BoxTree::Node::count);
    if ((*fullest)->count <= unopened) break;
    *fullest = &tree.nodes()[(*fullest)->left];
    children.push_back(*fullest + 1);
  }
  return children;
}

}  // namespace

void DistanceTree::Frames::set(int slot, const dvec3& at, const dmat3& columns) {
  for (int k = 0; k < 3; k++) {
    origin[k][slot] = static_cast<float>(at[k]);
    for (int axis = 0; axis < 3; axis++) axes[axis][k][slot] = static_cast<float>(columns[axis][k]);
  }
}

DistanceTree::DistanceTree(const Surface& surface, const BoxTree& tree) {
  if (surface.faces.empty()) return;
  // First the shape of the tree, as the binary node behind each child.
  struct Child {
    const BoxTree::Node* source;
    size_t parent;
    int slot;
    int32_t index;
  };
  std::vector<Child> children;
  std::vector<const BoxTree::Node*> tops{tree.nodes().data()};
  int32_t leaf_count = 0;
  for (size_t parent = 0; parent < tops.size(); parent++) {
    int slot = 0;
    for (const BoxTree::Node* source : wide_children(tree, *tops[parent])) {
      children.push_back(
          {source, parent, slot++, source->is_leaf() ? ~leaf_count++ : static_cast<int32_t>(tops.size())});
      if (!source->is_leaf()) tops.push_back(source);
    }
  }

  std::vector<Vertices> ordered(surface.size());
  tbb::parallel_for(size_t{0}, ordered.size(), [&](size_t i) {
    for (size_t k = 0; k < 3; k++) ordered[i][k] = surface.vertices[surface.faces[tree.order()[i]][k]];
  });
  Node childless{};
  for (Row& row : childless.half_size) row.fill(-kFarAway);
  nodes_.assign(tops.size() + 1, childless);
  leaves_.resize(leaf_count + 1);
  tbb::parallel_for(size_t{0}, children.size(), [&](size_t i) {
    const Child& child = children[i];
    const auto triangles = std::span<const Vertices>(ordered).subspan(child.source->first, child.source->count);
    nodes_[child.parent].children[child.slot] = child.index;
    fit_box(triangles, nodes_[child.parent], child.slot);
    if (child.index < 0) fill_leaf(triangles, leaves_[~child.index]);
  });
}

}  // namespace isomarch::triangles
