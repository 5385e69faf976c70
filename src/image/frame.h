// A rendered picture, or a rectangle of one, in linear light.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

namespace isomarch {

// In pixels from the top left.
struct Rectangle {
  int x = 0, y = 0, width = 0, height = 0;
};

// One number for each pixel, row by row from the top.
using Plane = std::vector<float>;

// An extra layer, such as depth, with one plane for each of its channels.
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

// How linear light is brought into 0..1 for 8- and 16-bit files.
enum class Tonemap { clamp, reinhard, aces, agx };

}  // namespace isomarch
