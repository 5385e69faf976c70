// A rendered picture, or a rectangle of one, in linear light.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

namespace isomarch {

// In pixels from the top left.
struct Rectangle {
  int x = 0, y = 0, width = 0, height = 0;
};

inline int64_t pixels_in(const Rectangle& area) { return int64_t{area.width} * area.height; }

// What two rectangles have in common, which may be no pixel.
inline Rectangle overlap(const Rectangle& a, const Rectangle& b) {
  const int left = std::max(a.x, b.x);
  const int top = std::max(a.y, b.y);
  return {left, top, std::max(0, std::min(a.x + a.width, b.x + b.width) - left),
          std::max(0, std::min(a.y + a.height, b.y + b.height) - top)};
}

// One number for each pixel, row by row from the top.
using Plane = std::vector<float>;

// An extra output layer (an AOV), such as depth, with one plane for each of its channels.
struct Layer {
  std::string name;
  std::vector<Plane> planes;
};

struct Frame {
  int width = 0, height = 0;
  // Red, green and blue; then alpha if the picture is transparent, by which the colours are already multiplied.
  std::vector<Plane> color;
  std::vector<Layer> layers;

  size_t index(int x, int y) const { return static_cast<size_t>(y) * width + x; }
};

// Returns pointers to all of a frame's planes: the colours first, and then those of each layer.
template <typename AnyFrame>
auto planes_of(AnyFrame& frame) {
  std::vector<decltype(frame.color.data())> planes;
  for (auto& plane : frame.color) planes.push_back(&plane);
  for (auto& layer : frame.layers) {
    for (auto& plane : layer.planes) planes.push_back(&plane);
  }
  return planes;
}

// How linear light is brought into 0..1 for 8- and 16-bit files.
enum class Tonemap { clamp, reinhard, aces, agx };

}  // namespace isomarch
