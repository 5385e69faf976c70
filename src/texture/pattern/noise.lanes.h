// The noises, with their octaves faded to the mean as the filter outgrows them. Every value is in 0..1.
#pragma once

#include "texture/filter/footprint.lanes.h"
#include "texture/pattern/patterns.h"

ISOMARCH_LANES_BEGIN

// Under a round filter. `cell_blend` is the least distance over which one Voronoi cell's value passes into the next.
Float noise_at(const Noise& noise, const Vec3& at, Float width, float cell_blend, Mask active);

// Each octave takes as many probes along the footprint's long axis as it needs. Not for marble and wood.
Float noise_over(const Noise& noise, const Footprint& footprint, Mask active);

ISOMARCH_LANES_END
