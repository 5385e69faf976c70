// The built-in denoiser.
#pragma once

#include "image/frame.h"
#include "math/isa.h"

namespace isomarch {

// A pixel's result depends on no pixel that is farther away than this, along either axis.
inline constexpr int kGuidedFilterReach = 48;

ISOMARCH_KERNEL(void apply_guided_filter(Frame& frame, const Layer& noise))

}  // namespace isomarch
