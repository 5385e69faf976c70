// Where the renderer can keep finished tiles, and find those of an earlier run.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "image/frame.h"

namespace isomarch {

inline int64_t pixels_in(const Rectangle& area) { return int64_t{area.width} * area.height; }

// What two rectangles have in common, which may be no pixel.
inline Rectangle overlap(const Rectangle& a, const Rectangle& b) {
  const int left = std::max(a.x, b.x);
  const int top = std::max(a.y, b.y);
  return {left, top, std::max(0, std::min(a.x + a.width, b.x + b.width) - left),
          std::max(0, std::min(a.y + a.height, b.y + b.height) - top)};
}

// The colours, then those of each layer.
template <typename AnyFrame>
auto planes_of(AnyFrame& frame) {
  std::vector<decltype(frame.color.data())> planes;
  for (auto& plane : frame.color) planes.push_back(&plane);
  for (auto& layer : frame.layers) {
    for (auto& plane : layer.planes) planes.push_back(&plane);
  }
  return planes;
}

// In both functions `frame` holds the pixels of `region`, and `part` is what lies in that region of one tile.
// They are called on any thread, each time for another part. What they throw stops the render.
class TileStore {
 public:
  virtual ~TileStore() = default;

  // Fills in that part of every plane, or returns false.
  virtual bool restore(const Rectangle& part, const Rectangle& region, Frame& frame) = 0;
  virtual void keep(const Rectangle& part, const Rectangle& region, const Frame& frame) = 0;
};

}  // namespace isomarch
