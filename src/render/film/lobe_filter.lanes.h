// Completes the lobes that neighbouring pixels share; see integrator/shared_lobes.h.
#pragma once

#include "render/film/tile.h"
#include "render/integrator/direct.lanes.h"

ISOMARCH_LANES_BEGIN

// Collects the shared lobes of one pixel's samples.
class SharedLobeMean {
 public:
  void add(Sight& sight, int lane);
  // Records the mean in the tile, and starts afresh.
  void settle(int samples, const Pixel& pixel, Tile& tile);

 private:
  std::array<float, SharedLobes<Floats>::kAll> sums_{};
  int count_ = 0;  // of the samples that have such lobes
};

// Replaces each pixel's own part of its lobes by the mean over its neighbours. The tile's border must have been traced.
void filter_shared_lobes(Tile& tile);

ISOMARCH_LANES_END
