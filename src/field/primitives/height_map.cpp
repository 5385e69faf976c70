#include "field/primitives/height_map.h"

namespace isomarch {

double HeightMap::greatest_times(double factor) const {
  return std::clamp(std::max(factor * least, factor * greatest), -Box::kEndless, Box::kEndless);
}

std::shared_ptr<const HeightMap> make_height_map(const FieldTexture& texture, const SurveyedShares& shares) {
  const FieldBounds bounds = field_bounds(texture);
  return std::make_shared<const HeightMap>(HeightMap{texture, bounds.least, bounds.greatest,
                                                     bounds.lipschitz * shares.slope, bounds.lipschitz * shares.bulge});
}

double Terrain::top() const { return map->greatest_times(height); }

Bounds Terrain::bounds() const {
  return {{dvec3(-Box::kEndless), {Box::kEndless, top(), Box::kEndless}}, std::hypot(1, steepening() * map->slope)};
}

}  // namespace isomarch
