#include "field/survey/height_map_survey.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include "texture/lookup/definition.h"

namespace isomarch {
namespace {

constexpr int kSites = 2048;

bool is_noise(const Texture& texture) {
  if (!texture.projector.linear()) return false;
  if (!texture.combines) return std::holds_alternative<Noise>(texture.pattern);
  return std::ranges::all_of(operands(texture.pattern), [](const Texture* operand) { return is_noise(*operand); });
}

// The values at evenly spread sites in a cube, all moved by `shift`.
std::vector<float> values_at_sites(const FieldTexture& texture, double side, const dvec3& shift) {
  // The powers of the reciprocal of the root of x^4 = x + 1 (Martin Roberts's R3 sequence).
  constexpr dvec3 kStride(0.8191725133961645, 0.6710436067037893, 0.5497004779019703);
  std::vector<vec3> points(kSites);
  for (int i = 0; i < kSites; i++) points[i] = (glm::fract(kStride * static_cast<double>(i)) - 0.5) * side + shift;
  std::vector<float> values(kSites);
  ISOMARCH_DISPATCH(best_isa(), sample_height_map)(texture, points, values);
  return values;
}

}  // namespace

SurveyedShares survey_height_map(const Paint& paint) {
  if (!paint.texture || !is_noise(*paint.texture)) return {};
  const FieldTexture texture{paint};
  const FieldBounds proved = field_bounds(texture);
  const double span = proved.greatest - proved.least;
  if (span <= 0 || proved.lipschitz <= 0) return {};
  // `run` is the shortest distance over which the value could cross its whole range.
  const double run = span / proved.lipschitz;
  const auto values = [&](const dvec3& shift) { return values_at_sites(texture, 1000 * run, shift); };
  const std::vector<float> middle = values(dvec3(0));

  const double nudge = run / 64;
  const std::vector<float> beside[] = {values({nudge, 0, 0}), values({0, nudge, 0}), values({0, 0, nudge})};
  double slope = 0;
  for (int i = 0; i < kSites; i++) {
    slope = std::max(slope, glm::length(dvec3(beside[0][i], beside[1][i], beside[2][i]) - dvec3(middle[i])) / nudge);
  }

  double bulge = 0;
  for (int octave = -2; octave <= 4; octave++) {
    const double half_chord = std::ldexp(run, octave);
    const dvec3 shift = half_chord * dvec3(std::cos(octave), 0, std::sin(octave));
    const std::vector<float> before = values(-shift);
    const std::vector<float> after = values(shift);
    for (int i = 0; i < kSites; i++) bulge = std::max(bulge, (middle[i] - (before[i] + after[i]) / 2) / half_chord);
  }

  // The factors 1.6 and 1.1 allow for steeper places that the samples missed. The lower limits protect against a ramp
  // that keeps only the rare extremes of a noise.
  return {std::clamp(1.6 * slope / proved.lipschitz, 1 / 8.0, 1.0),
          std::clamp(1.1 * bulge / proved.lipschitz, 1 / 32.0, 1.0)};
}

}  // namespace isomarch
