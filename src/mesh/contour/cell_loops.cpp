#include "mesh/contour/cell_loops.h"

#include <algorithm>
#include <bit>
#include <vector>

namespace isomarch::meshing {
namespace {

// Sets of corners are bits, as in CellSigns.
unsigned ends_of_edge(int edge) {
  const int first = first_corner_of_edge(edge);
  return 1U << first | 1U << (first + (1 << edge / 4));
}

std::vector<int> crossed_edges_of_face(CellSigns signs, int face) {
  constexpr std::array<unsigned, 6> kCorners{0x55, 0xAA, 0x33, 0xCC, 0x0F, 0xF0};
  std::vector<int> edges;
  for (int edge = 0; edge < kCellEdges; edge++) {
    const unsigned ends = ends_of_edge(edge);
    if ((ends & kCorners[face]) == ends && std::popcount(ends & signs) == 1) edges.push_back(edge);
  }
  return edges;
}

CellLoops find_loops(CellSigns signs) {
  // For each edge, the edges that it is joined to so far.
  std::array<unsigned, kCellEdges> joined{};
  const auto join = [&](int a, int b) {
    const unsigned both = joined[a] | joined[b] | 1U << a | 1U << b;
    for (int edge = 0; edge < kCellEdges; edge++) {
      if ((both >> edge & 1U) != 0) joined[edge] = both;
    }
  };
  const unsigned cut_off = signs >= kFlipped ? signs : ~signs;
  for (int face = 0; face < 6; face++) {
    const std::vector<int> edges = crossed_edges_of_face(signs, face);
    for (const int a : edges) {
      for (const int b : edges) {
        if (edges.size() == 2 || (ends_of_edge(a) & ends_of_edge(b) & cut_off) != 0) join(a, b);
      }
    }
  }

  CellLoops loops;
  for (int edge = 0; edge < kCellEdges; edge++) {
    if (joined[edge] == 0) continue;
    const int first = std::countr_zero(joined[edge]);
    if (first == edge) loops.edges[loops.count++] = joined[edge];
    loops.of_edge[edge] = first == edge ? loops.count - 1 : loops.of_edge[first];
  }
  for (int face = 0; face < 6; face++) {
    const std::vector<int> edges = crossed_edges_of_face(signs, face);
    const auto is_with_first = [&](int edge) { return joined[edge] == joined[edges.front()]; };
    if (edges.size() == 4 && std::ranges::all_of(edges, is_with_first)) loops.doubled_face = face;
  }
  return loops;
}

}  // namespace

const CellLoopTable& cell_loop_table() {
  static const CellLoopTable table = [] {
    CellLoopTable made;
    for (CellSigns signs = 0; signs < made.size(); signs++) made[signs] = find_loops(signs);
    return made;
  }();
  return table;
}

}  // namespace isomarch::meshing
