// How steep a noise really gets.
//
// The bound that can be proved for a noise has every octave at its steepest in one place and one direction, which is
// several times what ever happens. A noise is alike everywhere, so a fixed set of points measures it well.
#pragma once

#include <span>

#include "math/isa.h"
#include "texture/field/field_texture.h"

namespace isomarch {

// A Relief's slope and bulge, as shares of the proved Lipschitz bound.
struct SurveyedShares {
  double slope = 1, bulge = 1;
};

// Both are 1 unless the texture is made of noises alone: in an image, one texel may be steeper than all the others.
SurveyedShares survey_height_map(const Paint& paint);

// With no filter. The number of points is a multiple of kPacketSize.
ISOMARCH_KERNEL(void sample_height_map(const FieldTexture& texture, std::span<const vec3> points,
                                       std::span<float> values))

}  // namespace isomarch
