#include "field/triangles/repair/cuts.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <span>
#include <utility>

#include "math/box.h"

namespace isomarch::triangles {
namespace {

using Cut = CutTriangle::Cut;
using Piece = CutTriangle::Piece;

// The points on the side of a plane that its unit normal points to.
struct Side {
  dvec3 normal, point;

  double height(const dvec3& p) const { return glm::dot(normal, p - point); }
  Side other() const { return {-normal, point}; }
};

// The part of the cut that is at least `margin` above the side's plane, if that is longer than `shortest`.
std::optional<Cut> part_within(Cut cut, const Side& side, double margin, double shortest) {
  const double from = side.height(cut.from) - margin;
  const double to = side.height(cut.to) - margin;
  if (from < 0 && to < 0) return std::nullopt;
  if (from < 0 || to < 0) (from < 0 ? cut.from : cut.to) = glm::mix(cut.from, cut.to, from / (from - to));
  return glm::distance(cut.from, cut.to) > shortest ? std::optional(cut) : std::nullopt;
}

Piece part_within(const Piece& piece, const Side& side) {
  Piece part;
  for (size_t i = 0; i < piece.size(); i++) {
    const dvec3& next = piece[(i + 1) % piece.size()];
    const double from = side.height(piece[i]);
    const double to = side.height(next);
    if (from >= 0) part.push_back(piece[i]);
    if (from * to < 0) part.push_back(glm::mix(piece[i], next, from / (from - to)));
  }
  return part;
}

// A plane through the middle of the cuts, across their longest extent.
Side halving(std::span<const Cut> cuts) {
  Box box;
  for (const Cut& cut : cuts) box = box.joined({(cut.from + cut.to) / 2.0, (cut.from + cut.to) / 2.0});
  const dvec3 size = box.size();
  dvec3 normal(0);
  normal[size.x == largest(size) ? 0 : size.y >= size.z ? 1 : 2] = 1;
  return {normal, box.centre()};
}

}  // namespace

CutTriangle::CutTriangle(const Triangle& triangle, double tolerance)
    : triangle_(triangle), normal_(area_vector(triangle)), tolerance_(tolerance) {
  normal_ /= std::max(glm::length(normal_), 1e-100);
}

void CutTriangle::meet(const Triangle& other, uint32_t shell) {
  // Find the line in which the other triangle meets this one's plane. If it lies in the plane there is none.
  std::array<double, 3> heights;
  for (size_t k = 0; k < 3; k++) {
    heights[k] = glm::dot(normal_, other[k] - triangle_[0]);
    if (std::abs(heights[k]) <= tolerance_) heights[k] = 0;
  }
  Triangle ends;
  size_t count = 0;
  for (size_t k = 0; k < 3; k++) {
    const double from = heights[k];
    const double to = heights[(k + 1) % 3];
    if (from == 0) ends[count++] = other[k];
    if (from * to < 0) ends[count++] = glm::mix(other[k], other[(k + 1) % 3], from / (from - to));
  }
  if (count != 2) return;

  std::optional<Cut> cut = Cut{ends[0], ends[1], shell};
  for (size_t k = 0; k < 3 && cut; k++) {
    const Side inward{glm::normalize(glm::cross(normal_, triangle_[(k + 1) % 3] - triangle_[k])), triangle_[k]};
    cut = part_within(*cut, inward, -tolerance_, tolerance_);
  }
  if (cut) cuts_.push_back(*cut);
}

// A binary space partition. A piece with few cuts is split along one of them. One with many is halved first, or the
// cuts of a long curve would take time in proportion to their number squared.
std::vector<Piece> CutTriangle::pieces(const std::function<bool(const Piece&, std::span<const Cut>)>& is_dropped,
                                       std::vector<Piece>& uncut) const {
  constexpr size_t kFewCuts = 6;
  constexpr int kMostHalvings = 24;
  const size_t most_pieces = 1024 + 16 * cuts_.size();
  struct Task {
    Piece piece;
    std::vector<Cut> cuts;
    int halvings_left;
  };
  std::vector<Task> tasks;
  const auto add = [&](Task task) {
    if (task.cuts.size() < 2 || !is_dropped(task.piece, task.cuts)) tasks.push_back(std::move(task));
  };
  add({{triangle_.begin(), triangle_.end()}, cuts_, kMostHalvings});
  std::vector<Piece> done;
  while (!tasks.empty()) {
    Task task = std::move(tasks.back());
    tasks.pop_back();
    if (task.cuts.empty() || done.size() >= most_pieces) {
      (task.cuts.empty() ? done : uncut).push_back(std::move(task.piece));
      continue;
    }
    const bool halves = task.cuts.size() > kFewCuts && task.halvings_left > 0;
    Side knife = halving(task.cuts);
    if (!halves) {
      const Cut cut = task.cuts.back();
      task.cuts.pop_back();
      const dvec3 across = glm::cross(normal_, cut.to - cut.from);
      knife = {across / std::max(glm::length(across), 1e-100), cut.from};
    }
    const auto reaches = [&](const Side& side) {
      return std::ranges::any_of(task.piece, [&](const dvec3& p) { return side.height(p) > tolerance_; });
    };
    if (!reaches(knife) || !reaches(knife.other())) {
      task.halvings_left = 0;
      tasks.push_back(std::move(task));
      continue;
    }
    for (const Side& side : {knife, knife.other()}) {
      Task part{part_within(task.piece, side), {}, halves ? task.halvings_left - 1 : 0};
      for (const Cut& cut : task.cuts) {
        if (const auto rest = part_within(cut, side, 0, tolerance_)) part.cuts.push_back(*rest);
      }
      // Cuts that run far across the piece end up in both halves, and halving again would only multiply them.
      if (part.cuts.size() == task.cuts.size()) part.halvings_left /= 2;
      add(std::move(part));
    }
  }
  return done;
}

}  // namespace isomarch::triangles
