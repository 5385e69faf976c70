// From linear light to the integers of 8- and 16-bit files: the tone map, the exact sRGB curve, and rounding to the
// nearest value with no dither. A NaN becomes black.
#pragma once

#include "image/frame.h"
#include "image/image.h"
#include "math/isa.h"

namespace isomarch {

// `bits` is 8 or 16. Runs on TBB's threads.
Image develop(const Frame& frame, Tonemap tonemap, int bits = 8, Isa isa = best_isa());

}  // namespace isomarch
