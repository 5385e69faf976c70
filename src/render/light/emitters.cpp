#include "render/light/emitters.h"

#include <algorithm>
#include <numeric>
#include <span>

#include "render/light/glows.h"

namespace isomarch {
namespace {

// No proxy is thinner than this share of its length, so that its map can be inverted in floats.
constexpr double kThinnestProxy = 1e-4;

struct EmitterLeaf {
  Box box;
  double radius;  // about the box's centre
  double power;
  int proxy;
};

void build_emitter_node(std::span<EmitterLeaf> leaves, size_t index, double total, std::vector<EmitterNode>& nodes) {
  Box box;
  Box centres;
  double power = 0;
  for (const EmitterLeaf& leaf : leaves) {
    box = box.joined(leaf.box);
    centres = centres.joined({leaf.box.centre(), leaf.box.centre()});
    power += leaf.power;
  }
  double radius = 0;
  for (const EmitterLeaf& leaf : leaves) {
    radius = std::max(radius, glm::distance(leaf.box.centre(), box.centre()) + leaf.radius);
  }
  const size_t first = nodes.size();
  nodes[index] = {box.centre(), static_cast<float>(1.001 * radius * radius), static_cast<float>(power / total),
                  leaves.size() == 1 ? static_cast<float>(-1 - leaves[0].proxy) : static_cast<float>(first)};
  if (leaves.size() == 1) return;

  // Split at the middle of the longest side, which keeps a cluster together, but never into very unequal numbers.
  const dvec3 sides = centres.size();
  int axis = 0;
  while (sides[axis] < largest(sides)) axis++;
  const auto place = [&](const EmitterLeaf& leaf) { return leaf.box.centre()[axis]; };
  std::ranges::stable_sort(leaves, {}, place);
  const size_t fewest = leaves.size() / 16 + 1;
  const size_t split =
      std::clamp<size_t>(std::ranges::lower_bound(leaves, centres.centre()[axis], {}, place) - leaves.begin(), fewest,
                         leaves.size() - fewest);
  nodes.resize(first + 2);
  build_emitter_node(leaves.first(split), first, total, nodes);
  build_emitter_node(leaves.subspan(split), first + 1, total, nodes);
}

}  // namespace

Emitters make_emitters(Isa isa, const World& world, const dvec3& origin) {
  Emitters emitters;
  std::vector<EmitterLeaf> leaves;
  double total = 0;
  for (const Glow& glow : find_glows(isa, world, origin)) {
    Affine map{glow.from_unit.linear, glow.from_unit.offset - origin};
    const dvec3 half(glm::length(map.linear[0]), glm::length(map.linear[1]), glm::length(map.linear[2]));
    const double power = glow.radiance * glow.area();
    if (!(smallest(half) > 0 && largest(half) < 1e12 && largest(half) > 1e-12 && power > 0 && power < 1e100)) continue;
    for (int axis = 0; axis < 3; axis++) map.linear[axis] *= std::max(kThinnestProxy * largest(half) / half[axis], 1.0);

    const Box box = Box::around_origin(dvec3(1)).mapped(map);
    double radius = 0;
    for (const dvec3& corner : {dvec3(1, 1, 1), dvec3(-1, 1, 1), dvec3(1, -1, 1), dvec3(1, 1, -1)}) {
      radius = std::max(radius, glm::length(map.linear * corner));
    }
    leaves.push_back({box, radius, power, static_cast<int>(emitters.proxies.size())});
    emitters.proxies.push_back(
        {map.offset, mat3(map.linear), mat3(glm::inverse(map.linear)), glow.is_ball ? 1.0f : 0.0f});
    total += power;
  }
  if (leaves.empty()) return emitters;
  emitters.nodes.resize(1);
  build_emitter_node(leaves, 0, total, emitters.nodes);
  return emitters;
}

}  // namespace isomarch
