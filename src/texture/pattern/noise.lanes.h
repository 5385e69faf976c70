// Filtered procedural noise. Each octave fades to its mean as the filter grows wider than its features. Every value is
// in 0..1.
#pragma once

#include <span>

#include "texture/filter/footprint.lanes.h"
#include "texture/pattern/patterns.h"

ISOMARCH_LANES_BEGIN

// Evaluates the noise under an isotropic filter of the given width. `cell_blend` is the least distance over which one
// Voronoi cell's value blends into the next.
Float noise_at(const Noise& noise, const Vec3& at, Float width, float cell_blend, Mask active);

// One vector's arguments to noise_at, and its result.
struct NoiseSpot {
  Vec3 at;
  Float width;
  Mask active;
  Float value;
};

// Sets each spot's value as noise_at would, which is quicker for several at once. Overwrites `at` and `width`.
void noise_at(const Noise& noise, std::span<NoiseSpot> spots, float cell_blend);

// Smooth noise as noise_at gives it, for a caller that needs its detail only between `low` and `high`. Where the first
// octaves leave it too far from that range for the rest to bring it back, the rest fade out and are not read.
Float noise_near_range(const Noise& noise, const Vec3& at, Float width, Float low, Float high, Mask active);

// Filters the noise anisotropically: each octave takes as many samples along the footprint's major axis as it needs.
// This does not handle marble and wood.
Float noise_over(const Noise& noise, const Footprint& footprint, Mask active);

ISOMARCH_LANES_END
