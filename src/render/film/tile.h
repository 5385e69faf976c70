// One square of the picture: the unit of work for a thread.
#pragma once

#include <vector>

#include "render/scene/view.h"

namespace isomarch {

// One number for each pixel of a tile and of a border one pixel wide, with room to read a vector past either end.
struct TilePlane {
  static constexpr int kStride = Renderer::kTileSize + 16;
  alignas(64) float value[(Renderer::kTileSize + 3) * kStride];

  // From -1 to kTileSize.
  float* at(int x, int y) { return value + (y + 1) * kStride + x + 16; }
  const float* at(int x, int y) const { return value + (y + 1) * kStride + x + 16; }
};

struct Tile {
  Rectangle place;               // in the picture; its corner is a multiple of kTileSize
  std::vector<TilePlane> color;  // as in a Frame
  // What the first sample saw, for finding edges. See Trace.
  TilePlane nearness, signature, shading, grazing;
};

// Fills the colours of tile.place.
ISOMARCH_KERNEL(void render_tile(const View& view, Tile& tile, RayCounts& counts))
// The same, for a stage that is_stochastic().
ISOMARCH_KERNEL(void render_stochastic_tile(const View& view, Tile& tile, RayCounts& counts))

}  // namespace isomarch
