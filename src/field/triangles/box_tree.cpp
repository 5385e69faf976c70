#include "field/triangles/box_tree.h"

#include <tbb/concurrent_vector.h>
#include <tbb/parallel_for.h>
#include <tbb/parallel_invoke.h>

#include <algorithm>
#include <tuple>

namespace isomarch::triangles {
namespace {

using Extent = BoxTree::Extent;

Extent extent_of(const Surface& surface, uint32_t face) {
  Extent box;
  for (const uint32_t corner : surface.faces[face]) box.add({surface.vertices[corner], surface.vertices[corner]});
  return box;
}

Extent grown(const Extent& box, float by) { return {box.low - by, box.high + by}; }

// It has no branch, since none could be predicted.
[[gnu::always_inline]] inline bool overlap(const Extent& a, const Extent& b) {
  const auto apart = [&](int axis) { return std::max(a.low[axis] - b.high[axis], b.low[axis] - a.high[axis]); };
  return std::max(apart(0), std::max(apart(1), apart(2))) <= 0;
}

float half_area(const Extent& box) {
  const vec3 size = box.high - box.low;
  return size.x * size.y + size.y * size.z + size.z * size.x;
}

class BoxTreeBuilder {
 public:
  struct Item {
    Extent box;
    uint32_t face = 0;

    float place(int axis) const { return box.low[axis] + box.high[axis]; }
  };

  std::vector<Item> items;
  tbb::concurrent_vector<BoxTree::Node> nodes;

  void build(BoxTree::Node& node, int depth) {
    constexpr uint32_t kWorthTask = 4096;
    // Halving from here on reaches the leaves of any mesh within kMostDepth.
    constexpr int kDeepestUneven = BoxTree::kMostDepth - 32;
    const std::span<Item> own(items.data() + node.first, node.count);
    Extent places;
    for (const Item& item : own) {
      node.box.add(item.box);
      places.add({item.box.low + item.box.high, item.box.low + item.box.high});
    }
    if (node.is_leaf()) return;

    const vec3 spread = places.high - places.low;
    const int axis = spread.x >= std::max(spread.y, spread.z) ? 0 : spread.y >= spread.z ? 1 : 2;
    const bool uneven = node.count > BoxTree::kTwigSize && depth < kDeepestUneven && spread[axis] > 1e-12f;
    const uint32_t count = uneven ? split_by_area(own, axis, places.low[axis], spread[axis]) : halve(own, axis);
    const auto children = nodes.grow_by(2);
    node.left = static_cast<uint32_t>(children - nodes.begin());
    children[0] = {.first = node.first, .count = count};
    children[1] = {.first = node.first + count, .count = node.count - count};
    const auto left = [&] { build(children[0], depth + 1); };
    const auto right = [&] { build(children[1], depth + 1); };
    if (node.count >= kWorthTask) return tbb::parallel_invoke(left, right);
    left();
    right();
  }

 private:
  // Each of these moves the first child's items to the front, and returns how many they are.
  static uint32_t halve(std::span<Item> own, int axis) {
    const size_t leaves = (own.size() + BoxTree::kLeafSize - 1) / BoxTree::kLeafSize;
    const auto count = static_cast<uint32_t>(leaves / 2 * BoxTree::kLeafSize);
    std::ranges::nth_element(own, own.begin() + count, {}, [axis](const Item& item) { return item.place(axis); });
    return count;
  }

  // The surface area heuristic over bins (Wald 2007), judged by a sample of the items.
  static uint32_t split_by_area(std::span<Item> own, int axis, float low, float spread) {
    constexpr int kBins = 16;
    constexpr size_t kSample = 512;
    const float per_bin = kBins / spread;
    const auto bin_of = [&](const Item& item) {
      return std::min(static_cast<int>((item.place(axis) - low) * per_bin), kBins - 1);
    };
    std::array<Extent, kBins> boxes;
    std::array<float, kBins> counts{};
    for (size_t i = 0; i < own.size(); i += own.size() / kSample + 1) {
      const int bin = bin_of(own[i]);
      boxes[bin].add(own[i].box);
      counts[bin]++;
    }
    // costs[i] is that of a cut after bin i. One sweep adds the part below the cut, and the other the part above.
    std::array<float, kBins - 1> costs{};
    for (const bool upward : {true, false}) {
      Extent box;
      float count = 0;
      for (int i = 0; i < kBins - 1; i++) {
        const int bin = upward ? i : kBins - 1 - i;
        box.add(boxes[bin]);
        count += counts[bin];
        costs[upward ? bin : bin - 1] += count > 0 ? count * half_area(box) : 0;
      }
    }
    const auto last = std::ranges::min_element(costs) - costs.begin();
    const auto rest = std::partition(own.begin(), own.end(), [&](const Item& item) { return bin_of(item) <= last; });
    return static_cast<uint32_t>(rest - own.begin());
  }
};

// Gives 1 if the ray from the origin leaves through the triangle's front, -1 if it enters there, and 0 if it misses.
// Two triangles that share an edge compute the same volume for it, so no ray slips between them.
int crossing(const Triangle& t, const dvec3& direction) {
  const auto is_left = [&](const dvec3& from, const dvec3& to) {
    const bool ordered = std::tie(from.x, from.y, from.z) < std::tie(to.x, to.y, to.z);
    return (glm::dot(direction, glm::cross(ordered ? from : to, ordered ? to : from)) > 0) == ordered;
  };
  const bool leaves = is_left(t[0], t[1]);
  if (is_left(t[1], t[2]) != leaves || is_left(t[2], t[0]) != leaves) return 0;
  const double height = glm::dot(area_vector(t), t[0]);
  return leaves ? (height > 0 ? 1 : 0) : (height < 0 ? -1 : 0);
}

}  // namespace

BoxTree::BoxTree(const Surface& surface) {
  if (surface.faces.empty()) return;
  BoxTreeBuilder builder;
  builder.items.reserve(surface.size());
  for (uint32_t face = 0; face < surface.size(); face++) builder.items.push_back({extent_of(surface, face), face});
  builder.build(*builder.nodes.push_back({.count = surface.size()}), 0);
  nodes_.assign(builder.nodes.begin(), builder.nodes.end());
  order_.reserve(surface.size());
  for (const BoxTreeBuilder::Item& item : builder.items) order_.push_back(item.face);
}

template <typename Enters, typename Visit>
void BoxTree::walk(const Enters& enters, const Visit& visit_leaf) const {
  std::array<uint32_t, kMostDepth + 1> stack;
  stack[0] = 0;
  for (size_t size = nodes_.empty() ? 0 : 1; size > 0;) {
    const Node& node = nodes_[stack[--size]];
    if (!enters(node.box)) continue;
    if (node.is_leaf()) {
      visit_leaf(node);
    } else {
      stack[size++] = node.left + 1;
      stack[size++] = node.left;
    }
  }
}

int BoxTree::winding_number(const Surface& surface, const dvec3& point,
                            const std::function<bool(uint32_t)>& counts) const {
  // No modeller lines anything up with this direction. The ray heads away from the middle, where the way out is short.
  const dvec3 direction =
      dvec3(0.5377397, 0.6180339, 0.5734623) * glm::mix(dvec3(1), dvec3(-1), glm::lessThan(point, dvec3(0)));
  const dvec3 per_length = 1.0 / direction;
  int winding = 0;
  walk(
      [&](const Extent& box) {
        const dvec3 a = (dvec3(box.low) - point) * per_length;
        const dvec3 b = (dvec3(box.high) - point) * per_length;
        return std::max(largest(glm::min(a, b)), 0.0) <= smallest(glm::max(a, b)) + 1e-12;
      },
      [&](const Node& leaf) {
        for (const uint32_t face : std::span(order_).subspan(leaf.first, leaf.count)) {
          const Triangle t = surface.triangle(face);
          const int crossed = crossing({t[0] - point, t[1] - point, t[2] - point}, direction);
          if (crossed != 0 && (!counts || counts(face))) winding += crossed;
        }
      });
  return winding;
}

void BoxTree::for_each_neighbourhood(const Surface& surface, float gap,
                                     const std::function<void(uint32_t, std::span<const uint32_t>)>& visit) const {
  std::vector<Extent> boxes(order_.size());
  tbb::parallel_for(size_t{0}, boxes.size(), [&](size_t i) { boxes[i] = extent_of(surface, order_[i]); });
  tbb::parallel_for(tbb::blocked_range<size_t>(0, nodes_.size()), [&](const tbb::blocked_range<size_t>& range) {
    std::vector<uint32_t> near_leaf;
    std::vector<uint32_t> near_face;
    for (const Node& leaf : std::span(nodes_).subspan(range.begin(), range.size())) {
      if (!leaf.is_leaf()) continue;
      near_leaf.clear();
      const Extent around_leaf = grown(leaf.box, gap);
      walk([&](const Extent& box) { return overlap(box, around_leaf); },
           [&](const Node& other) {
             for (uint32_t i = other.first; i < other.first + other.count; i++) {
               if (overlap(boxes[i], around_leaf)) near_leaf.push_back(i);
             }
           });
      near_face.resize(near_leaf.size());
      for (uint32_t own = leaf.first; own < leaf.first + leaf.count; own++) {
        const Extent around_face = grown(boxes[own], gap);
        size_t count = 0;
        for (const uint32_t i : near_leaf) {
          near_face[count] = order_[i];
          count += static_cast<size_t>(overlap(boxes[i], around_face)) & static_cast<size_t>(i != own);
        }
        visit(order_[own], std::span(near_face).first(count));
      }
    }
  });
}

}  // namespace isomarch::triangles
