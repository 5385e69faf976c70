// How the surface passes through one cell, given which of its corners are inside.
//
// On each face of the cell, the surface joins the edges that it crosses in pairs. These segments make up to four closed
// loops, as in marching cubes, and each loop gets a vertex of its own (Nielson 2004). So the quads around a vertex form
// one disc, which is what a manifold needs.
//
// A face whose diagonals differ has two segments. They cut off its outside corners, which keeps thin walls whole. If
// they belong to one loop in each of the two cells that share the face, four quads would meet in one edge. Both cells
// then *flip* that face, and cut off its inside corners (Wenger, "Isosurfaces", 2013). Such a cell has no other face
// with two segments, so a flip never calls for another.
#pragma once

#include <array>
#include <cstdint>

namespace isomarch::meshing {

// Bit k is set if corner k is inside, with corners as in corner_offset().
using CellSigns = unsigned;
// Added to the signs of a cell that flips a face.
inline constexpr CellSigns kFlipped = 256;

// Edge 4a + i + 2j runs along axis a. It lies at i along axis a + 1, and at j along axis a + 2, modulo 3.
inline constexpr int kCellEdges = 12;
constexpr int first_corner_of_edge(int edge) {
  const int axis = edge / 4;
  return (edge % 2 << (axis + 1) % 3) + (edge / 2 % 2 << (axis + 2) % 3);
}

struct CellLoops {
  int count = 0;
  std::array<uint16_t, 4> edges{};            // of each loop, as bits
  std::array<uint8_t, kCellEdges> of_edge{};  // the loop that crosses each edge, if any does
  // The face that one loop crosses twice, or -1. Face 2a + i lies at i along axis a.
  int doubled_face = -1;
};

using CellLoopTable = std::array<CellLoops, 2 * kFlipped>;
const CellLoopTable& cell_loop_table();

}  // namespace isomarch::meshing
