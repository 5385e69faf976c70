#include "field/operators/csg.h"

#include <algorithm>
#include <cmath>

namespace isomarch {
namespace {

// Returns the intersection of two boxes, but never an empty box: an offset or a smooth CSG operation can make a solid
// from a field that has none. Where the boxes do not meet, the result lies in the middle of the gap.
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
  // The distance to the intersection box can take each of its three components from a different child's box.
  if (kind == Kind::intersect) result.rise /= std::sqrt(std::min(static_cast<double>(children.size()), 3.0));
  return result;
}

double Csg::sag(size_t children) const {
  if (kind != Kind::unite) return 0;
  if (fillet > 0) return fillet;
  // Let k be the blend size, `smooth` or `chamfer`. Each smooth minimum lowers the field by at most k / 4, and each
  // chamfer by at most k / 2. Neither lowers it further once it is k below all the children.
  const auto steps = static_cast<double>(children - 1);
  return smooth * std::min(steps / 4, 1.0) + chamfer * std::min(steps / 2, 1.0);
}

double Csg::reach(size_t children) const {
  // A fillet's ball touches both children, and each point of the fillet lies on that ball.
  if (fillet > 0) return 2 * fillet;
  const auto steps = static_cast<double>(children - 1);
  // Each chamfer in the chain passes on the effect of a value that is within k (the blend size), and halves it.
  if (chamfer > 0) return chamfer * std::min(steps, 13.0);
  // For a smooth minimum of two children, 1.25 k is exact. In a longer chain a far child can act through nearer ones,
  // but its effect falls at least tenfold with each k. Past 3 k it is nearly always 0, and never above k / 10,000.
  return smooth * std::min(1.25 * steps, 3.0);
}

}  // namespace isomarch
