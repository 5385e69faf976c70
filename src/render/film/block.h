// The order in which a tile's pixels go into packets.
#pragma once

#include <vector>

#include "image/frame.h"
#include "math/isa.h"

namespace isomarch {

// A packet is a block of 8 x 8 pixels, in four squares of 4 x 4, so that each vector's rays stay close together.
inline constexpr int kBlock = 8;
constexpr int block_x(int lane) { return (lane & 3) + (lane >> 2 & 4); }
constexpr int block_y(int lane) { return (lane >> 2 & 3) + (lane >> 3 & 4); }

struct Pixel {
  int x, y;  // in the tile
};

inline std::vector<Pixel> pixels_in_order(const Rectangle& place) {
  std::vector<Pixel> pixels;
  for (int top = 0; top < place.height; top += kBlock) {
    for (int left = 0; left < place.width; left += kBlock) {
      for (int lane = 0; lane < kPacketSize; lane++) {
        const Pixel pixel{left + block_x(lane), top + block_y(lane)};
        if (pixel.x < place.width && pixel.y < place.height) pixels.push_back(pixel);
      }
    }
  }
  return pixels;
}

}  // namespace isomarch
