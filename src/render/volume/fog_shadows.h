// Lays out and fills the shadow maps of a view's lamps.
#pragma once

#include <vector>

#include "render/scene/shadow_map.h"
#include "render/scene/view.h"

namespace isomarch {

// One for each lamp. They are made at the first call, on TBB's threads.
const std::vector<FogShadows>& fog_shadows_of(const View& view);

// The maps are filled in strips of this many rows.
inline constexpr int kStripRows = 8;

ISOMARCH_KERNEL(void trace_solid_strip(const View& view, const Lamp& lamp, int first_row, ShadowMap& map))
ISOMARCH_KERNEL(void trace_cloud_strip(const View& view, const Lamp& lamp, int first_row, ShadowMap& map))

}  // namespace isomarch
