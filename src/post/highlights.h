// `image.filter_highlights` for a frame of random samples: see highlights.lanes.h.
//
// A bright random sample need not have seen anything bright, since it may only have been unlikely. To compress it
// would darken every noisy surface. So the pixel's exact mean is split in two instead, a bright and a dark part like
// the pixels on either side of it, and those are compressed.
#pragma once

#include "image/frame.h"
#include "math/isa.h"

namespace isomarch {

inline constexpr int kHighlightReach = 1;  // in pixels

ISOMARCH_KERNEL(void filter_highlights(Frame& frame, Tonemap tonemap))

}  // namespace isomarch
