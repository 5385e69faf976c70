// Takes the bright, compact sources out of a sky, so that `direct` can treat them as lamps, which cast shadows.
#pragma once

#include <vector>

#include "render/light/sky.h"

namespace isomarch {

// The light of the suns that are returned is taken out of the grid.
std::vector<SkySun> extract_suns(SkyGrid& grid);

}  // namespace isomarch
