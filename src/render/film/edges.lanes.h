// Which pixels need more than one sample. The footprint has filtered textures and shadows; this finds what it cannot:
// silhouettes, creases, changes of material, and features thin enough to slip between rays.
#pragma once

#include "math/lanes.h"
#include "render/film/tile.h"

ISOMARCH_LANES_BEGIN

// The strength of a pixel that holds a feature thinner than itself. No edge is as strong.
inline constexpr float kThinFeature = 10;

// Estimates the error of the single sample in each of a vector of pixels, along the row from (x, y). The error is a
// fraction of the range from black to white on a screen, and 0 where there is no edge. The tile's border must be filled
// in.
Float edge_strength(const Tile& tile, int x, int y);

ISOMARCH_LANES_END
