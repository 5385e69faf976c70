#include "drawing/region.h"

#include <fmt/core.h>

#include <algorithm>
#include <clipper.hpp>
#include <cmath>
#include <iterator>
#include <numeric>
#include <unordered_map>

#include "drawing/biarcs.h"
#include "io/error.h"
#include "io/limits.h"

namespace isomarch {
namespace {

// Angus Johnson's Clipper resolves crossings robustly, but only of polygons on a grid. So the arcs are cut into chords
// for it, and the chords that it keeps are joined into their arcs again.
class OverlapRemover {
 public:
  explicit OverlapRemover(const Region& tangle) {
    const Box box = tangle.box();
    const double size = std::max(box.size().x, box.size().y);
    if (!(size > 1 / limits::kMagnitude)) return;
    corner_ = box.low;
    cell_ = std::exp2(std::ceil(std::log2(size)) - 28);
    sag_ = 1e-5 * size;
    for (const std::vector<Arc>& loop : tangle.loops) {
      polygons_.emplace_back();
      for (const Arc& arc : loop) add_chords(arc);
    }
  }

  Region fill(ClipperLib::PolyFillType type) const {
    // Where a curve is nearly straight, the end of an arc may be in line with its neighbours, and is still needed.
    ClipperLib::Clipper clipper(ClipperLib::ioPreserveCollinear);
    ClipperLib::Paths kept;
    if (!clipper.AddPaths(polygons_, ClipperLib::ptSubject, true)) return {};
    if (!clipper.Execute(ClipperLib::ctUnion, kept, type, type)) throw InputError("its outlines cannot be untangled");
    Region region;
    for (const ClipperLib::Path& polygon : kept) {
      std::vector<Arc> loop = arcs_of(polygon);
      double perimeter = 0;
      for (const Arc& arc : loop) perimeter += glm::distance(arc.from, arc.to);
      // Between two edges that lie in one place, chords leave slivers.
      if (std::abs(ClipperLib::Area(polygon)) * cell_ * cell_ > sag_ * perimeter / 2)
        region.loops.push_back(std::move(loop));
    }
    return region;
  }

 private:
  struct Vertex {
    dvec2 point;
    const Arc* within;  // null at the end of an arc, and at a crossing
  };

  static ClipperLib::cInt key_of(const ClipperLib::IntPoint& point) { return point.X * (1LL << 31U) + point.Y; }

  void add_chords(const Arc& arc) {
    const double turn = std::abs(arc.turn);
    const double needed = std::max(std::sqrt(turn * glm::distance(arc.from, arc.to) / (8 * sag_)), 10 * turn);
    // Each chord of a curved arc has an end within it, by which it is known again.
    const int chords = turn == 0 ? 1 : 2 + static_cast<int>(needed);
    for (int i = 0; i < chords; i++) {
      const dvec2 point = i == 0 ? arc.from : arc.at(static_cast<double>(i) / chords);
      const dvec2 cells = (point - corner_) / cell_;
      polygons_.back().emplace_back(std::llround(cells.x), std::llround(cells.y));
      vertices_.emplace(key_of(polygons_.back().back()), Vertex{point, i == 0 ? nullptr : &arc});
    }
    if (vertices_.size() > limits::kOutlineCorners) throw InputError("it has too many curves that overlap");
  }

  Vertex vertex_at(const ClipperLib::IntPoint& point) const {
    const auto found = vertices_.find(key_of(point));
    return found != vertices_.end() ? found->second : Vertex{corner_ + dvec2(point.X, point.Y) * cell_, nullptr};
  }

  // The arc along which an edge runs, or null if it is straight.
  const Arc* source_of(const Vertex& from, const Vertex& to) const {
    for (const Arc* arc : {from.within, to.within}) {
      if (arc == nullptr) continue;
      const ChordFrame<double> frame(*arc);
      const auto is_on_arc = [&](const dvec2& point) { return glm::length(offset_from(frame, point)) < 2 * sag_; };
      if (is_on_arc(from.point) && is_on_arc(to.point) && is_on_arc((from.point + to.point) / 2.0)) return arc;
    }
    return nullptr;
  }

  std::vector<Arc> arcs_of(const ClipperLib::Path& polygon) const {
    std::vector<Arc> loop;
    const Arc* last_source = nullptr;
    Vertex from = vertex_at(polygon.back());
    for (const ClipperLib::IntPoint& corner : polygon) {
      const Vertex to = vertex_at(corner);
      const Arc* source = source_of(from, to);
      if (source == nullptr || source != last_source) loop.push_back({from.point});
      Arc& arc = loop.back();
      arc.to = to.point;
      if (source != nullptr) {
        // Keep the source's curvature, whichever way it is now followed.
        const dvec2 whole = source->to - source->from;
        const double share =
            std::copysign(glm::distance(arc.from, arc.to), glm::dot(arc.to - arc.from, whole)) / glm::length(whole);
        arc.turn = 2 * std::asin(std::clamp(share * std::sin(source->turn / 2), -1.0, 1.0));
      }
      last_source = source;
      from = to;
    }
    return loop;
  }

  dvec2 corner_{0};
  double cell_ = 1;  // of the grid
  double sag_ = 0;   // the most by which a chord leaves its arc
  ClipperLib::Paths polygons_;
  std::unordered_map<ClipperLib::cInt, Vertex> vertices_;
};

// Sorts the regions into groups, so that no two in different groups have boxes that meet.
std::vector<std::vector<size_t>> overlapping_groups(std::span<const Region> regions) {
  std::vector<Box> boxes;
  boxes.reserve(regions.size());
  for (const Region& region : regions) boxes.push_back(region.box());
  std::vector<size_t> leaders(regions.size());
  std::iota(leaders.begin(), leaders.end(), 0);
  std::vector<size_t> order = leaders;
  const auto leader_of = [&](size_t i) {
    while (leaders[i] != i) i = leaders[i] = leaders[leaders[i]];
    return i;
  };
  std::ranges::stable_sort(order, {}, [&](size_t i) { return boxes[i].low.x; });
  for (auto one = order.begin(); one != order.end(); ++one) {
    const Box box = boxes[*one].grown(1e-8 * (boxes[*one].size().x + boxes[*one].size().y));
    for (auto other = one + 1; other != order.end() && boxes[*other].low.x <= box.high.x; ++other) {
      if (!box.overlap(boxes[*other]).empty()) leaders[leader_of(*other)] = leader_of(*one);
    }
  }
  std::vector<std::vector<size_t>> groups(regions.size());
  for (size_t i = 0; i < regions.size(); i++) groups[leader_of(i)].push_back(i);
  return groups;
}

}  // namespace

std::vector<Arc> Region::arcs() const {
  std::vector<Arc> all;
  for (const std::vector<Arc>& loop : loops) all.insert(all.end(), loop.begin(), loop.end());
  return all;
}

void Region::place(double scale, const dvec2& offset) {
  for (std::vector<Arc>& loop : loops) {
    for (Arc& arc : loop) arc = {arc.from * scale + offset, arc.to * scale + offset, arc.turn};
  }
}

Region filled(const Path& path, FillRule rule, double tolerance) {
  const auto in_range = [](const dvec2& point) { return glm::length(point) <= limits::kMagnitude; };
  Region tangle;
  size_t arcs = 0;
  for (const std::vector<Cubic>& curves : path.loops()) {
    std::vector<Arc>& loop = tangle.loops.emplace_back();
    for (const Cubic& curve : curves) {
      if (!std::ranges::all_of(curve, in_range))
        throw InputError(fmt::format("a point is farther than {:g} from the origin", limits::kMagnitude));
      append_arcs(curve, tolerance, loop);
      if (arcs + loop.size() > limits::kOutlineArcs)
        throw InputError(fmt::format("its curves need more than {} arcs", limits::kOutlineArcs));
    }
    loop.push_back({loop.back().to, loop.front().from});
    arcs += loop.size();
  }
  return OverlapRemover(tangle).fill(rule == FillRule::nonzero ? ClipperLib::pftNonZero : ClipperLib::pftEvenOdd);
}

Region united(std::vector<Region> regions) {
  std::erase_if(regions, [](const Region& region) { return region.loops.empty(); });
  Region all;
  for (const std::vector<size_t>& group : overlapping_groups(regions)) {
    Region part;
    for (const size_t i : group) std::ranges::move(regions[i].loops, std::back_inserter(part.loops));
    if (group.size() > 1) part = OverlapRemover(part).fill(ClipperLib::pftNonZero);
    std::ranges::move(part.loops, std::back_inserter(all.loops));
  }
  return all;
}

Region without(const Region& region, const Region& cutter) {
  if (region.loops.empty() || cutter.loops.empty() || region.box().overlap(cutter.box()).empty()) return region;
  // Run backward, the cutter's loops take 1 from the winding number.
  Region tangle = region;
  for (const std::vector<Arc>& loop : cutter.loops) {
    for (Arc& arc : tangle.loops.emplace_back(loop.rbegin(), loop.rend())) arc = {arc.to, arc.from, -arc.turn};
  }
  return OverlapRemover(tangle).fill(ClipperLib::pftPositive);
}

}  // namespace isomarch
