// Statistics of a pattern that have no closed form, estimated from a fixed set of points.
#pragma once

#include <span>

#include "math/isa.h"
#include "texture/lookup/definition.h"

namespace isomarch {

// Estimates the pattern's mean over many periods. The texture must have a finite period.
vec3 surveyed_mean(const Texture& texture);

// Estimates how many edges or half-waves the pattern has per unit of length.
float surveyed_frequency(const Texture& texture);

// Returns whether the factors that a combination multiplies are correlated. A mix multiplies each input by its amount.
bool factors_correlate(const Texture& combination);

struct SurveyedRange {
  vec3 least, greatest, steepest;
};

// Estimates the pattern's range and greatest slope from samples near the origin.
SurveyedRange surveyed_range(const Texture& texture);

// The pattern with no filter, at points in its own coordinates.
ISOMARCH_KERNEL(void pattern_at_points(const Texture& texture, std::span<const vec3> points, std::span<vec3> values))

}  // namespace isomarch
