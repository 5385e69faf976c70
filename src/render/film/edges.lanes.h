// Which pixels need more than one sample. The footprint has filtered textures and shadows; this finds what it cannot:
// silhouettes, creases, changes of material, and features thin enough to slip between rays.
#pragma once

#include "math/lanes.h"
#include "render/film/tile.h"

ISOMARCH_LANES_BEGIN

// For a vector of pixels along a row from (x, y): about how far off their one sample may be, as a share of the way
// from black to white on a screen. 0 where there is no edge. The tile's border must be filled in.
Float edge_strength(const Tile& tile, int x, int y);

ISOMARCH_LANES_END
