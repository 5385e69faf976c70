// Where the renderer can keep finished tiles, and find those of an earlier run.
#pragma once

#include "image/frame.h"

namespace isomarch {

// In both functions, `frame` holds the pixels of `region`, and `part` is the overlap of one tile with that region. They
// may be called on any thread, each time for a different part. An exception from either stops the render.
class TileStore {
 public:
  virtual ~TileStore() = default;

  // Fills in that part of every plane, or returns false.
  virtual bool restore(const Rectangle& part, const Rectangle& region, Frame& frame) = 0;
  virtual void keep(const Rectangle& part, const Rectangle& region, const Frame& frame) = 0;
};

}  // namespace isomarch
