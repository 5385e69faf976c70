#include "field/join.h"

#include <algorithm>
#include <cmath>

namespace isomarch {

Bounds Join::bounds(std::span<const Bounds> children) const {
  if (children.empty()) return {};
  Bounds result = children.front();
  for (const Bounds& child : children.subspan(1)) {
    result.lipschitz = std::max(result.lipschitz, child.lipschitz);
    result.shortfall = std::max(result.shortfall, child.shortfall);
    if (kind == Kind::subtract) continue;
    result.box = kind == Kind::unite ? result.box.joined(child.box) : result.box.overlap(child.box);
    result.rise = std::min(result.rise, child.rise);
  }
  if (kind == Kind::unite) result.box = result.box.grown(sag(children.size()) / result.rise);
  // Each axis of the distance to the overlap may come from another child's box.
  if (kind == Kind::intersect) result.rise /= std::sqrt(std::min(static_cast<double>(children.size()), 3.0));
  return result;
}

double Join::sag(size_t children) const {
  // Each smooth step lowers the field by at most k / 4, and none does once it is k below all the children.
  return kind == Kind::unite ? smooth * std::min(static_cast<double>(children - 1) / 4, 1.0) : 0;
}

double Join::reach(size_t children) const {
  // For two children 1.25 k is exact. In a longer chain a far child can act through nearer ones, but its effect
  // falls at least tenfold with each k, so that past 3 k it is nearly always 0 and never above k / 10,000.
  return smooth * std::min(1.25 * static_cast<double>(children - 1), 3.0);
}

}  // namespace isomarch
