#include "field/operators/csg.h"

#include <algorithm>
#include <cmath>

namespace isomarch {
namespace {

// Never empty, because an offset or a smooth join can make a solid of a field that has none: where the boxes do not
// meet, it lies in the middle of the gap.
Box common_part(const Box& a, const Box& b) {
  const Box overlap = a.overlap(b);
  return {glm::min(overlap.low, overlap.centre()), glm::max(overlap.high, overlap.centre())};
}

}  // namespace

Bounds Csg::bounds(std::span<const Bounds> children) const {
  if (children.empty()) return {};
  Bounds result = children.front();
  for (const Bounds& child : children.subspan(1)) {
    result.lipschitz = std::max(result.lipschitz, child.lipschitz);
    result.shortfall = std::max(result.shortfall, child.shortfall);
    if (kind == Kind::subtract) continue;
    result.box = kind == Kind::intersect ? common_part(result.box, child.box) : result.box.joined(child.box);
    result.rise = std::min(result.rise, child.rise);
  }
  if (kind == Kind::unite) result = result.lowered(sag(children.size()));
  // Each axis of the distance to the overlap may come from another child's box.
  if (kind == Kind::intersect) result.rise /= std::sqrt(std::min(static_cast<double>(children.size()), 3.0));
  return result;
}

double Csg::sag(size_t children) const {
  if (kind != Kind::unite) return 0;
  // Each smooth step lowers the field by at most k / 4, and each chamfered one by k / 2. None does once it is k below
  // all the children.
  const auto steps = static_cast<double>(children - 1);
  return smooth * std::min(steps / 4, 1.0) + chamfer * std::min(steps / 2, 1.0);
}

double Csg::reach(size_t children) const {
  const auto steps = static_cast<double>(children - 1);
  // Each chamfered step passes on what is within k, and halves its effect.
  if (chamfer > 0) return chamfer * std::min(steps, 13.0);
  // For two children 1.25 k is exact. In a longer chain a far child can act through nearer ones, but its effect
  // falls at least tenfold with each k, so that past 3 k it is nearly always 0 and never above k / 10,000.
  return smooth * std::min(1.25 * steps, 3.0);
}

}  // namespace isomarch
