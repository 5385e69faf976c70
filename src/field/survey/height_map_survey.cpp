#include "field/survey/height_map_survey.h"

#include <algorithm>
#include <cmath>
#include <map>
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

// An operand of another texture may be turned, and may be subtracted, so its bulge is measured in every sense.
enum class Role { whole_map, operand };

SurveyedShares survey_noise(const Paint& paint, Role role) {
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
    dvec3 shift = half_chord * dvec3(std::cos(octave), 0, std::sin(octave));
    for (int turn = 0; turn < (role == Role::operand ? 3 : 1); turn++, shift = dvec3(shift.z, shift.x, shift.y)) {
      const std::vector<float> before = values(-shift);
      const std::vector<float> after = values(shift);
      for (int i = 0; i < kSites; i++) {
        const double above = (middle[i] - (before[i] + after[i]) / 2) / half_chord;
        bulge = std::max(bulge, role == Role::operand ? std::abs(above) : above);
      }
    }
  }

  // The factors 1.6 and 1.1 allow for steeper places that the samples missed. The lower limits protect against a ramp
  // that keeps only the rare extremes of a noise.
  return {std::clamp(1.6 * slope / proved.lipschitz, 1 / 8.0, 1.0),
          std::clamp(1.1 * bulge / proved.lipschitz, 1 / 32.0, 1.0)};
}

// Whether the slopes of a texture's parts keep their proportions whatever the shape's size and placement.
bool is_self_contained(const Texture& texture) {
  const auto* image = std::get_if<ImagePattern>(&texture.pattern);
  const auto* ramp = std::get_if<Ramp>(&texture.pattern);
  if ((image != nullptr && image->under.texture) || (ramp != nullptr && ramp->table)) return false;
  return texture.projector.linear() && texture.projector.space == TextureSpace::object &&
         std::ranges::all_of(operands(texture.pattern), [](const Texture* part) { return is_self_contained(*part); });
}

bool holds_noise(const Texture* texture) {
  return is_noise(*texture) || std::ranges::any_of(operands(texture->pattern), holds_noise);
}

// Surveys the largest parts of a texture that are noises alone. `linear` says that the whole is a linear function of
// this part, with no other noise for a factor. Otherwise the part's slope can become the whole's bulge.
void survey_parts(const TexturePtr& root, const Texture& texture, bool linear,
                  std::map<const Texture*, SurveyedShares>& parts) {
  if (is_noise(texture)) {
    const auto [entry, is_new] = parts.try_emplace(&texture);
    if (is_new) entry->second = survey_noise({.texture = TexturePtr(root, &texture)}, Role::operand);
    if (!linear) entry->second.bulge = std::max(entry->second.bulge, entry->second.slope);
    return;
  }
  const std::vector<const Texture*> inner = operands(texture.pattern);
  const auto* sum = std::get_if<Combination>(&texture.pattern);
  linear = linear && sum != nullptr &&
           (sum->operation == Combination::Operation::add || std::ranges::count_if(inner, holds_noise) <= 1);
  for (const Texture* part : inner) survey_parts(root, *part, linear, parts);
}

}  // namespace

SurveyedShares survey_height_map(const Paint& paint) {
  if (!paint.texture) return {};
  if (is_noise(*paint.texture)) return survey_noise(paint, Role::whole_map);
  if (!is_self_contained(*paint.texture)) return {};
  std::map<const Texture*, SurveyedShares> parts;
  survey_parts(paint.texture, *paint.texture, true, parts);
  if (parts.empty()) return {};
  const FieldTexture texture{paint};
  const double proved = field_bounds(texture).lipschitz;
  if (proved <= 0) return {};
  const auto whole = [&](double SurveyedShares::*share) {
    const auto share_of = [&](const Texture& part) { return parts.contains(&part) ? parts.at(&part).*share : 1.0; };
    return lipschitz_with_shares(texture, share_of) / proved;
  };
  return {whole(&SurveyedShares::slope), whole(&SurveyedShares::bulge)};
}

}  // namespace isomarch
