// Which triangles meet along each edge of a surface, and sets of triangles that are joined up from that.
#pragma once

#include <algorithm>
#include <numeric>
#include <span>

#include "field/triangles/surface.h"

namespace isomarch::triangles {

struct Edge {
  uint32_t from, to;  // vertices; `from` is the lesser
  std::span<const uint32_t> faces;

  // 1 if the triangle's outline runs along the edge from `from` to `to`, and -1 if it runs the other way.
  int sense_in(const Corners& corners) const {
    const size_t start = corners[0] == from ? 0 : corners[1] == from ? 1 : 2;
    return corners[(start + 1) % 3] == to ? 1 : -1;
  }
  // The sum of that over its triangles. It is 0 all over a closed surface.
  int excess_in(const Surface& surface) const {
    int excess = 0;
    for (const uint32_t face : faces) excess += sense_in(surface.faces[face]);
    return excess;
  }
};

// It stays true when triangles are turned over.
class Edges {
 public:
  explicit Edges(const Surface& surface);

  template <typename Visit>
  void for_each(const Visit& visit) const {
    for (uint32_t from = 0; from + 1 < starts_.size(); from++) {
      for (uint32_t i = starts_[from], end = i; i < starts_[from + 1]; i = end) {
        while (end < starts_[from + 1] && ends_[end] == ends_[i]) end++;
        visit(Edge{from, ends_[i], std::span(faces_).subspan(i, end - i)});
      }
    }
  }

 private:
  // The sides of all triangles, sorted by their lesser vertex, then by the other, then by triangle.
  std::vector<uint32_t> starts_;  // of each vertex's sides
  std::vector<uint32_t> ends_, faces_;
};

// Disjoint sets, each named by its least member.
class Groups {
 public:
  explicit Groups(size_t count) : parents_(count) { std::iota(parents_.begin(), parents_.end(), 0); }

  uint32_t find(uint32_t member) {
    while (parents_[member] != member) member = parents_[member] = parents_[parents_[member]];
    return member;
  }
  void join(uint32_t a, uint32_t b) {
    a = find(a);
    b = find(b);
    parents_[std::max(a, b)] = std::min(a, b);
  }

 private:
  std::vector<uint32_t> parents_;
};

// A *shell* is a set of triangles that are joined by any edges.
Groups shells_of(const Surface& surface, const Edges& edges);

}  // namespace isomarch::triangles
