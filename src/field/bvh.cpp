#include "field/bvh.h"

#include <algorithm>

namespace isomarch {
namespace {

struct Centre {
  vec3 position;
  int leaf;
};

// Partitions the centres at the midpoint of their longest axis, or at the median if that would be lopsided. Returns the
// size of the first group.
size_t split(std::span<Centre> centres) {
  vec3 low(kInfinity);
  vec3 high(-kInfinity);
  for (const Centre& centre : centres) {
    low = glm::min(low, centre.position);
    high = glm::max(high, centre.position);
  }
  const vec3 extent = high - low;
  const int axis = extent.x >= extent.y && extent.x >= extent.z ? 0 : extent.y >= extent.z ? 1 : 2;
  const float middle = (low[axis] + high[axis]) / 2;
  const auto below = static_cast<size_t>(
      std::partition(centres.begin(), centres.end(), [&](const Centre& c) { return c.position[axis] < middle; }) -
      centres.begin());
  if (std::min(below, centres.size() - below) > centres.size() / 16) return below;
  const size_t half = centres.size() / 2;
  std::nth_element(centres.begin(), centres.begin() + static_cast<ptrdiff_t>(half), centres.end(),
                   [&](const Centre& a, const Centre& b) { return a.position[axis] < b.position[axis]; });
  return half;
}

Reach build(std::span<const Bvh::Node> leaves, std::span<Centre> centres, Bvh::Node* into) {
  if (centres.size() == 1) return (*into = leaves[centres.front().leaf]).reach;
  const size_t left = split(centres);
  const Reach a = build(leaves, centres.first(left), into + 1);
  const Reach b = build(leaves, centres.subspan(left), into + 2 * left);
  *into = {{glm::min(a.low, b.low), glm::max(a.high, b.high), std::max(a.gain, b.gain)},
           static_cast<int>(2 * centres.size() - 1)};
  return into->reach;
}

}  // namespace

Bvh build_bvh(std::span<const Bvh::Node> leaves) {
  if (leaves.empty()) return {};
  std::vector<Centre> centres;
  centres.reserve(leaves.size());
  for (const Bvh::Node& leaf : leaves) {
    centres.push_back({(leaf.reach.low + leaf.reach.high) / 2.0f, static_cast<int>(centres.size())});
  }
  Bvh result{std::vector<Bvh::Node>(2 * leaves.size() - 1)};
  build(leaves, centres, result.nodes.data());
  return result;
}

}  // namespace isomarch
