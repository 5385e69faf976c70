// Filtered procedural noise. Each octave fades to its mean as the filter grows wider than its features. Every value is
// in 0..1.
#pragma once

#include "texture/filter/footprint.lanes.h"
#include "texture/pattern/patterns.h"

ISOMARCH_LANES_BEGIN

// Evaluates the noise under an isotropic filter of the given width. `cell_blend` is the least distance over which one
// Voronoi cell's value blends into the next.
Float noise_at(const Noise& noise, const Vec3& at, Float width, float cell_blend, Mask active);

// Filters the noise anisotropically: each octave takes as many samples along the footprint's major axis as it needs.
// This does not handle marble and wood.
Float noise_over(const Noise& noise, const Footprint& footprint, Mask active);

ISOMARCH_LANES_END
