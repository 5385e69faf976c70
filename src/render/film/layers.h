// Renders the extra layers (AOVs). Each records what the single ray through a pixel's centre hits, at the frame's own
// time.
#pragma once

#include "render/scene/ray_counts.h"
#include "render/scene/view.h"

namespace isomarch {

// Fills in, for the tile at `place`, what lies in `region` of the frame's layers.
ISOMARCH_KERNEL(void render_layers(const View& view, const Rectangle& place, const Rectangle& region, Frame& frame,
                                   RayCounts& counts))

}  // namespace isomarch
