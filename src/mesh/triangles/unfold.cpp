#include "mesh/triangles/unfold.h"

#include <cmath>

#include "mesh/triangles/fans.h"

namespace isomarch::meshing {
namespace {

// A triangle is faulty if it is lower than this, in cells, as seen along the surface's normal. One that is turned over
// has a negative height.
constexpr double kLeastSoundHeight = 0.01;
// A vertex may move this far, in cells.
constexpr double kLongestMerge = 2.5;
// It may leave the planes of its triangles by this share of its way, as it does along a curved crease. From a corner,
// every way is steeper than that.
constexpr double kSteepestMerge = 0.25;
// It may leave them by this much more, in cells. The first is for rounding. The second is for the faults that are then
// left, where several creases crowd into a cell, and a dent is better than a fold.
constexpr std::array kMergeSlacks{0.005, 0.3};
constexpr int kPassesForEachSlack = 4;

class Unfolder {
 public:
  Unfolder(TriangleMesh& mesh, std::span<const Direction> facing, double cell)
      : mesh_(mesh), facing_(facing), cell_(cell), fans_(mesh) {}

  void run(const Report& report) {
    std::vector<uint32_t> faulty = indices_where(mesh_.triangles.size(), [&](uint32_t i) { return is_faulty(i); });
    if (faulty.empty()) return;
    const std::vector<uint32_t> nearby = open_fans_around(faulty);
    for (const double slack : kMergeSlacks) {
      bool changed = true;
      for (int pass = 0; pass < kPassesForEachSlack && changed; pass++) {
        changed = false;
        for (const uint32_t triangle : faulty) {
          if (triangle % 1024 == 0) report(0.5);
          changed |= is_faulty(triangle) && mend(triangle, slack);
        }
        faulty.clear();
        std::ranges::copy_if(nearby, std::back_inserter(faulty), [&](uint32_t i) { return is_faulty(i); });
      }
    }
  }

 private:
  bool is_faulty(const Triangle& corners, uint32_t triangle) const {
    const double doubled_area = glm::dot(mesh_.area_vector(corners), facing_[triangle / 2].vector());
    const double least = kLeastSoundHeight * cell_;
    return doubled_area <= 0 || doubled_area * doubled_area < least * least * mesh_.longest_side_squared(corners);
  }
  bool is_faulty(uint32_t triangle) const {
    return !is_removed(mesh_.triangles[triangle]) && is_faulty(mesh_.triangles[triangle], triangle);
  }

  // Gives `fans_` the two rings of triangles around the faulty ones, and returns those.
  std::vector<uint32_t> open_fans_around(std::vector<uint32_t> triangles) {
    std::vector<uint8_t> is_free(mesh_.positions.size());
    for (int ring = 0; ring < 2; ring++) {
      for (const uint32_t triangle : triangles) {
        for (const uint32_t vertex : mesh_.triangles[triangle]) is_free[vertex] = 1;
      }
      triangles = indices_where(mesh_.triangles.size(), [&](uint32_t i) {
        const Triangle& corners = mesh_.triangles[i];
        return !is_removed(corners) && is_free[corners[0]] + is_free[corners[1]] + is_free[corners[2]] != 0;
      });
    }
    fans_.add(triangles);
    for (const uint32_t triangle : triangles) {
      for (const uint32_t vertex : mesh_.triangles[triangle]) {
        if (is_free[vertex] == 0) fans_.lock(vertex);
      }
    }
    return triangles;
  }

  // Of the merges of the triangle's vertices into their neighbours that leave fewer faults, makes the cheapest.
  bool mend(uint32_t triangle, double slack) {
    uint32_t best_from = kNoIndex, best_to = kNoIndex;
    double least_cost = kInfinity;
    for (const uint32_t from : mesh_.triangles[triangle]) {
      if (fans_.is_locked(from)) continue;
      fans_.gather(from, fan_);
      const auto faults = std::ranges::count_if(fan_, [&](const Blade& blade) { return is_faulty(blade.triangle); });
      for (const Blade& blade : fan_) {
        const double cost = cost_of_merge(from, blade.next, slack);
        if (cost >= least_cost || faults_after_merge(blade.next) >= faults) continue;
        fans_.gather(blade.next, other_fan_);
        if (!fans_.keeps_topology(fan_, blade.next, other_fan_)) continue;
        least_cost = cost;
        best_from = from;
        best_to = blade.next;
      }
    }
    if (best_from == kNoIndex) return false;
    fans_.gather(best_from, fan_);
    fans_.collapse(best_from, fan_, best_to);
    return true;
  }

  // Infinite if the merge would change the shape.
  double cost_of_merge(uint32_t from, uint32_t to, double slack) const {
    const dvec3 way = (dvec3(mesh_.positions[to]) - dvec3(mesh_.positions[from])) / cell_;
    const double length = glm::length(way);
    double off_plane = 0;
    for (const Blade& blade : fan_) {
      off_plane = std::max(off_plane, std::abs(glm::dot(way, facing_[blade.triangle / 2].vector())));
    }
    if (length > kLongestMerge || off_plane > kSteepestMerge * length + slack) return kInfinity;
    return length + off_plane / kSteepestMerge;
  }

  ptrdiff_t faults_after_merge(uint32_t to) const {
    return std::ranges::count_if(fan_, [&](const Blade& blade) {
      return !blade.touches(to) && is_faulty({to, blade.next, blade.last}, blade.triangle);
    });
  }

  TriangleMesh& mesh_;
  std::span<const Direction> facing_;
  double cell_;
  Fans fans_;
  Fan fan_, other_fan_;
};

}  // namespace

void unfold(TriangleMesh& mesh, std::span<const Direction> facing, double cell, const Report& report) {
  Unfolder(mesh, facing, cell).run(report);
}

}  // namespace isomarch::meshing
