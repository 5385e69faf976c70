// Statistics of a pattern that have no closed form, estimated from a fixed set of points.
#pragma once

#include <span>

#include "math/isa.h"
#include "texture/lookup/definition.h"

namespace isomarch {

// Over many periods, of which the texture must have a finite one.
vec3 surveyed_mean(const Texture& texture);

// Edges or half-waves met along a unit of length.
float surveyed_frequency(const Texture& texture);

// Whether the two sides of a combination's product depend on each other.
bool factors_correlate(const Texture& combination);

struct SurveyedRange {
  vec3 least, greatest, steepest;
};

// Near the origin.
SurveyedRange surveyed_range(const Texture& texture);

// The pattern with no filter, at points in its own coordinates.
ISOMARCH_KERNEL(void pattern_at_points(const Texture& texture, std::span<const vec3> points, std::span<vec3> values))

}  // namespace isomarch
