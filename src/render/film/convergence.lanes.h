// Decides which pixels of a tile need no more random samples.
//
// A pixel that stops when its own samples agree is too dark on average: it stops if it has missed a rare, bright path,
// and dilutes that path if it has found one (Kirk and Arvo 1991). So a pixel is judged by its neighbours' samples
// alone. Where the light is so rare that the nearest neighbours may all have missed it, a wide window finds it.
#pragma once

#include <span>
#include <vector>

#include "math/lanes.h"
#include "render/film/tile.h"

ISOMARCH_LANES_BEGIN

// Takes the settled pixels out of `tile.active`, and returns them. `before` is `tile.sums` as it was before the last
// round, which raised the active pixels from `samples_before` to `samples`.
std::vector<Pixel> retire_settled(Tile& tile, std::span<const PixelSum> before, int samples_before, int samples);

ISOMARCH_LANES_END
