// Bloom: a glow around bright things, as a lens makes by scattering some of the light.
//
// The glow is the mean of four blurs, each twice as wide as the last, so it falls off roughly as the inverse square of
// the distance. They are levels of a Gaussian pyramid (Burt and Adelson 1983), so the cost does not grow with the size.
#pragma once

#include "post/post.h"

namespace isomarch {

// How far a pixel's light can go along either axis, in pixels.
int bloom_reach(const BloomFilter& filter, int picture_height);

void apply_bloom(const BloomFilter& filter, Frame& frame, const FramePlace& place, Isa isa);

}  // namespace isomarch
