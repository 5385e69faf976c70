// Measures by sampling how steep a noise texture really gets.
//
// The provable Lipschitz bound assumes that every octave is at its steepest in the same place and direction, which
// gives several times the slope that ever occurs. Noise is statistically alike everywhere, so a fixed set of points
// measures it well.
#pragma once

#include <span>

#include "math/isa.h"
#include "texture/field/field_texture.h"

namespace isomarch {

// A HeightMap's `slope` and `bulge`, as fractions of the provable Lipschitz bound.
struct SurveyedShares {
  double slope = 1, bulge = 1;
};

// Only the parts of a texture that are noises are measured. The rest keep their proved bounds: in an image, one texel
// may be steeper than all the others.
SurveyedShares survey_height_map(const Paint& paint);

// Samples the texture without filtering. The number of points must be a multiple of kPacketSize.
ISOMARCH_KERNEL(void sample_height_map(const FieldTexture& texture, std::span<const vec3> points,
                                       std::span<float> values))

}  // namespace isomarch
