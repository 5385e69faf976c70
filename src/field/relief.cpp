#include "field/relief.h"

namespace isomarch {
namespace {

double greatest_product(const Relief& relief, double factor) {
  return std::clamp(std::max(factor * relief.least, factor * relief.greatest), -Box::kEndless, Box::kEndless);
}

}  // namespace

std::shared_ptr<const Relief> make_relief(const FieldTexture& texture, const SurveyedShares& shares) {
  const FieldBounds bounds = field_bounds(texture);
  return std::make_shared<const Relief>(
      Relief{texture, bounds.least, bounds.greatest, bounds.lipschitz * shares.slope, bounds.lipschitz * shares.bulge});
}

Bounds Displace::bounds(const Bounds& child) const {
  Bounds result = child.lowered(greatest_product(*relief, amount));
  result.lipschitz += std::abs(amount) * relief->slope;
  return result;
}

std::optional<double> Displace::reach() const {
  return std::max(greatest_product(*relief, amount), greatest_product(*relief, -amount));
}

double Terrain::top() const { return greatest_product(*relief, height); }

Bounds Terrain::bounds() const {
  return {{dvec3(-Box::kEndless), {Box::kEndless, top(), Box::kEndless}}, std::hypot(1, steepening() * relief->slope)};
}

}  // namespace isomarch
