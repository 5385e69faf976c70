#include "field/outline/arc_tree.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <memory>
#include <numeric>

namespace isomarch {
namespace {

// A cell with no more arcs than this is a leaf.
constexpr size_t kFewArcs = 16;
// So is one that is this many of its diagonals from the outline. At the centre of a circle, no cell has few arcs.
constexpr double kFarInDiagonals = 4;
// Each is twice as wide as the one within it. Beyond the last, floats cannot tell one arc from another.
constexpr int kNestedCells = 40;
constexpr int kMostSquares = 1024;

std::vector<float> columns_of(std::span<const uint32_t> arcs, const ChordFrame<float>* frames) {
  constexpr size_t kWidestVector = 16;  // a load may run past the last column by this much
  std::vector<float> columns(sizeof(ChordFrame<float>) / sizeof(float) * arcs.size() + kWidestVector);
  for (size_t row = 0; row < arcs.size(); row++) {
    const ChordFrame<float>& arc = frames[arcs[row]];
    size_t column = 0;
    for (const float number :
         {arc.from.x, arc.from.y, arc.along.x, arc.along.y, arc.to_y, arc.half_length, arc.curvature, arc.cosine}) {
      columns[column++ * arcs.size() + row] = number;
    }
  }
  return columns;
}

// Deletes the cell's descendants, except those that hold the whole outline.
void delete_quarters(const ArcTree::Cell& cell) {
  for (const ArcTree::Cell* quarter : cell.quarters) {
    if (quarter == nullptr || quarter->arcs.empty()) continue;
    delete_quarters(*quarter);
    delete quarter;
  }
}

}  // namespace

ArcTree::ArcTree(std::span<const Arc> arcs) : arcs_(monotone(arcs)), box_(box_of(arcs_)) {
  // With the lines first in every list, the processor foresees which formula comes next.
  std::stable_partition(arcs_.begin(), arcs_.end(), [](const Arc& arc) { return arc.turn == 0; });
  std::get<0>(frames_) = std::vector<ChordFrame<float>>(arcs_.begin(), arcs_.end());
  std::get<1>(frames_) = std::vector<ChordFrame<double>>(arcs_.begin(), arcs_.end());
  whole_.arcs.resize(arcs_.size());
  std::iota(whole_.arcs.begin(), whole_.arcs.end(), 0);
  if (arcs_.size() <= kFewArcs) return;

  const dvec2 centre(box_.centre());
  const double size = std::max(box_.size().x, box_.size().y);
  least_cell_ = 0x1p-18 * (size + glm::length(centre));
  const double half = 0.6 * size + least_cell_;
  Cell* inner = &nest_.emplace_back();
  inner->low = centre - half;
  inner->high = centre + half;
  inner->split = centre;
  inner->is_leaf = false;
  while (squares_ < kMostSquares && static_cast<size_t>(squares_) * squares_ < 2 * arcs_.size()) squares_ *= 2;
  squares_per_unit_ = squares_ / (2 * half);
  shortcuts_ = std::vector<std::atomic<const Cell*>>(static_cast<size_t>(squares_) * squares_);
  // The cells grow toward two opposite corners in turn.
  for (int level = 1; level < kNestedCells; level++) {
    Cell& outer = nest_.emplace_back();
    const vec2 side = inner->high - inner->low;
    const bool upward = level % 2 == 0;
    outer.low = upward ? inner->low : inner->low - side;
    outer.high = upward ? inner->high + side : inner->high;
    outer.split = upward ? inner->high : inner->low;
    outer.is_leaf = false;
    outer.quarters[upward ? 0 : 3] = inner;
    inner->parent = &outer;
    inner = &outer;
  }
}

ArcTree::~ArcTree() {
  for (const Cell& cell : nest_) delete_quarters(cell);
}

const ArcTree::Cell* ArcTree::add_shortcut(const glm::ivec2& square) const {
  const dvec2 middle = dvec2(nest_.front().low) + (dvec2(square) + 0.5) / squares_per_unit_;
  const Cell* cell = &search(&nest_.front(), middle.x, middle.y);
  while ((cell->high.x - cell->low.x) * squares_per_unit_ < 0.75) cell = cell->parent;
  shortcuts_[square.y * squares_ + square.x].store(cell, std::memory_order_release);
  return cell;
}

const ArcTree::Cell& ArcTree::add_quarter(const Cell& parent, int index) const {
  const glm::bvec2 upper(index % 2 == 1, index >= 2);
  auto cell = std::make_unique<Cell>();
  cell->low = glm::mix(parent.low, parent.split, upper);
  cell->high = glm::mix(parent.split, parent.high, upper);
  cell->split = (cell->low + cell->high) / 2.0f;
  cell->parent = &parent;
  const std::span<const uint32_t> offered = parent.arcs.empty() ? whole_.arcs : parent.arcs;
  const double distance = choose_arcs(offered, *cell);
  count_the_rest(offered, *cell);
  const double diagonal = glm::distance(dvec2(cell->low), dvec2(cell->high));
  cell->is_leaf = cell->arcs.size() <= kFewArcs || distance > kFarInDiagonals * diagonal || diagonal < least_cell_;

  if (cell->is_leaf) cell->columns = columns_of(cell->arcs, frames<float>());

  const Cell* earlier = nullptr;
  return parent.quarters[index].compare_exchange_strong(earlier, cell.get()) ? *cell.release() : *earlier;
}

// Lists the offered arcs that can be nearest somewhere in the cell, and returns the distance from its middle to them.
//
// The points that are nearer to some one point of the outline, the witness, than to an arc form a convex set. So an arc
// is never nearest in the cell if all four corners are nearer to one witness.
double ArcTree::choose_arcs(std::span<const uint32_t> offered, Cell& cell) const {
  constexpr int kCorners = 4;
  const dvec2 low = cell.low;
  const dvec2 high = cell.high;
  const std::array<dvec2, kCorners + 1> probes{low, {high.x, low.y}, {low.x, high.y}, high, cell.split};
  const auto squared = [](const dvec2& v) { return glm::dot(v, v); };

  // Most arcs are ruled out by their boxes.
  double to_any = kInfinity;
  for (const uint32_t index : offered) to_any = std::min(to_any, squared(arcs_[index].from - probes.back()));
  const double farthest = std::sqrt(to_any) + glm::distance(low, high) / 2;

  // The witnesses are the points nearest to the corners and to the middle.
  struct Candidate {
    uint32_t index;
    std::array<double, kCorners + 1> squared_distances;
  };
  std::vector<Candidate> candidates;
  candidates.reserve(offered.size());
  std::array<dvec2, kCorners + 1> offsets;
  offsets.fill(dvec2(kInfinity));
  for (const uint32_t index : offered) {
    const Arc& arc = arcs_[index];
    const dvec2 gap = glm::max(glm::max(glm::min(arc.from, arc.to) - high, low - glm::max(arc.from, arc.to)), 0.0);
    if (squared(gap) > farthest * farthest) continue;
    Candidate& candidate = candidates.emplace_back(Candidate{index});
    for (size_t i = 0; i < probes.size(); i++) {
      const dvec2 offset = offset_from(frames<double>()[index], probes[i]);
      candidate.squared_distances[i] = squared(offset);
      if (squared(offset) < squared(offsets[i])) offsets[i] = offset;
    }
  }
  for (size_t witness = 0; witness < probes.size(); witness++) {
    std::array<double, kCorners> limits{};
    for (int i = 0; i < kCorners; i++) {
      // The margin keeps the witness's own arc, whatever the rounding.
      const double limit =
          glm::distance(probes[i], probes[witness] - offsets[witness]) * (1 + 1e-12) + 1e-6 * least_cell_;
      limits[i] = limit * limit;
    }
    std::erase_if(candidates, [&](const Candidate& candidate) {
      return std::equal(limits.begin(), limits.end(), candidate.squared_distances.begin(), std::less<>());
    });
  }
  cell.arcs.reserve(candidates.size());
  for (const Candidate& candidate : candidates) cell.arcs.push_back(candidate.index);
  return glm::length(offsets.back());
}

// Sets `odd` and `flips`, from the parent's and from the offered arcs that were not chosen.
void ArcTree::count_the_rest(std::span<const uint32_t> offered, Cell& cell) const {
  std::vector<double> heights = cell.parent->flips;
  auto chosen = cell.arcs.begin();
  for (const uint32_t index : offered) {
    if (chosen != cell.arcs.end() && *chosen == index) {
      ++chosen;
      continue;
    }
    const Arc& arc = arcs_[index];
    const double bottom = std::max<double>(std::min(arc.from.y, arc.to.y), cell.low.y);
    const double top = std::min<double>(std::max(arc.from.y, arc.to.y), cell.high.y);
    // Where the arc is level with the cell it is wholly to one side, and its point nearest to that level shows which.
    if (bottom >= top || offset_from(frames<double>()[index], {cell.split.x, (bottom + top) / 2}).x > 0) continue;
    heights.push_back(arc.from.y);
    heights.push_back(arc.to.y);
  }
  // Where two of those arcs meet, their flips cancel.
  std::ranges::sort(heights);
  cell.odd = cell.parent->odd;
  for (const double height : heights) {
    if (height >= cell.high.y) {
      cell.odd = !cell.odd;
    } else if (!cell.flips.empty() && cell.flips.back() == height) {
      cell.flips.pop_back();
    } else if (height > cell.low.y) {
      cell.flips.push_back(height);
    }
  }
}

}  // namespace isomarch
