// Interleaved sampling of wide lobes (Keller and Heidrich 2001). Each pixel of a block of 3 x 3 traces a ninth of the
// rays that blur a rough reflection, and the film then gives each pixel the mean over its neighbours.
#pragma once

#include <array>

namespace isomarch {

// What the film needs to know of a pixel for that. `Numbers` is a packet's lanes, or a plane of a tile.
template <typename Numbers>
struct SharedLobes {
  std::array<Numbers, 3> light;   // that the shared lobes add to the pixel's colour
  std::array<Numbers, 3> weight;  // what they would add if all their rays saw white
  // The rest say which neighbours have the same lobes.
  std::array<Numbers, 3> normal;
  Numbers alpha;
  Numbers depth;
  Numbers depth_slack;  // the most by which a neighbour on the same surface is nearer or farther

  static constexpr size_t kSums = 6;  // the members that add up over a pixel, and which all() lists first
  static constexpr size_t kAll = 12;
  std::array<Numbers*, kAll> all() {
    return {light.data(),  &light[1],  &light[2],  weight.data(), &weight[1], &weight[2],
            normal.data(), &normal[1], &normal[2], &alpha,        &depth,     &depth_slack};
  }
};

}  // namespace isomarch
