// A quadtree over an outline's arcs. Each cell lists those that can be nearest to a point in it, so the cost of a
// distance hardly depends on how many there are.
//
// A cell is made when a point first falls in it, by whichever thread asks. What it holds depends only on its place.
#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <deque>
#include <span>
#include <tuple>
#include <vector>

#include "field/outline/arc.h"

namespace isomarch {

class ArcTree {
 public:
  struct Cell {
    vec2 low{0}, high{0};  // it holds the points from `low` up to, but not including, `high`
    vec2 split{0};         // where its quarters meet
    bool is_leaf = true;
    // A point is inside the outline if a ray from it toward +x crosses an odd number of arcs. The arcs that are not
    // listed do not touch the cell, so their share of that count depends on y alone. It is odd at the cell's top if
    // `odd` is set, and changes at each of the heights in `flips`.
    bool odd = false;
    const Cell* parent = nullptr;
    mutable std::array<std::atomic<const Cell*>, 4> quarters{};
    std::vector<uint32_t> arcs;  // empty in a cell that holds the whole outline
    std::vector<double> flips;
    // A leaf's arcs again, for lanes that each take one: a column for each number of a ChordFrame<float>, in order.
    std::vector<float> columns;

    bool holds(double x, double y) const { return x >= low.x && x < high.x && y >= low.y && y < high.y; }
  };

  // The arcs must form closed loops, in any order and either direction. The even-odd rule says what is inside.
  explicit ArcTree(std::span<const Arc> arcs);
  ArcTree(const ArcTree&) = delete;
  ArcTree& operator=(const ArcTree&) = delete;
  ~ArcTree();

  std::span<const Arc> arcs() const { return arcs_; }
  const Box& box() const { return box_; }
  template <typename Number>
  const ChordFrame<Number>* frames() const {
    return std::get<std::vector<ChordFrame<Number>>>(frames_).data();
  }

  // A leaf that lists every arc, and serves for any point.
  const Cell& whole() const { return whole_; }
  // Whether the arcs are so few that whole() is quicker than a search.
  bool is_small() const { return nest_.empty(); }

  // The leaf that holds a point. The tree must not be small.
  const Cell& leaf_at(double x, double y) const {
    const dvec2 square = (dvec2(x, y) - dvec2(nest_.front().low)) * squares_per_unit_;
    if (!(square.x >= 0 && square.y >= 0 && square.x < squares_ && square.y < squares_))
      return search(&nest_.front(), x, y);
    const glm::ivec2 index(square);
    const Cell* start = shortcuts_[index.y * squares_ + index.x].load(std::memory_order_acquire);
    return search(start != nullptr ? start : add_shortcut(index), x, y);
  }

 private:
  const Cell& search(const Cell* cell, double x, double y) const {
    while (!cell->holds(x, y)) {
      cell = cell->parent;
      if (cell == nullptr) return whole_;
    }
    while (!cell->is_leaf) {
      const int index = (x >= cell->split.x ? 1 : 0) + (y >= cell->split.y ? 2 : 0);
      const Cell* quarter = cell->quarters[index].load(std::memory_order_acquire);
      cell = quarter != nullptr ? quarter : &add_quarter(*cell, index);
    }
    return *cell;
  }

  const Cell* add_shortcut(const glm::ivec2& square) const;
  const Cell& add_quarter(const Cell& parent, int index) const;
  double choose_arcs(std::span<const uint32_t> offered, Cell& cell) const;
  void count_the_rest(std::span<const uint32_t> offered, Cell& cell) const;

  std::vector<Arc> arcs_;
  std::tuple<std::vector<ChordFrame<float>>, std::vector<ChordFrame<double>>> frames_;
  Box box_;
  Cell whole_;
  std::deque<Cell> nest_;  // the root, and ever larger cells around it
  double least_cell_ = 0;
  // A grid over the root. Each square has the smallest cell that holds all of it, from which a search is short.
  mutable std::vector<std::atomic<const Cell*>> shortcuts_;
  int squares_ = 1;  // along each side
  double squares_per_unit_ = 0;
};

}  // namespace isomarch
