// The regular lattice of points at which the field's sign is read. A *cell* is the cube between 8 of its points, and
// a *brick* is a block of 8 x 8 x 8 points.
#pragma once

#include <array>
#include <cstdint>

#include "math/box.h"

namespace isomarch::meshing {

using glm::ivec3;

inline constexpr int kBrickSide = 8;

// One bit for each point of a brick: bit x + 8y of word z. So a word is also the lanes of one packet.
using BrickBits = std::array<uint64_t, kBrickSide>;

// In the coordinates of the tape.
struct Lattice {
  dvec3 origin{0};  // point (0, 0, 0)
  double cell = 1;

  vec3 point(const dvec3& index) const { return origin + index * cell; }
};

// Corner k of a cube, for k from 0 to 7.
inline ivec3 corner_offset(int k) { return {k % 2, k / 2 % 2, k / 4}; }

inline ivec3 unit_step(int axis) { return {axis == 0, axis == 1, axis == 2}; }

}  // namespace isomarch::meshing
