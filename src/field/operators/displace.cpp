#include "field/operators/displace.h"

namespace isomarch {

Bounds Displace::bounds(const Bounds& child) const {
  Bounds result = child.lowered(map->greatest_times(amount));
  result.lipschitz += std::abs(amount) * map->slope;
  return result;
}

std::optional<double> Displace::reach() const {
  return std::max(map->greatest_times(amount), map->greatest_times(-amount));
}

}  // namespace isomarch
