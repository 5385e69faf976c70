#include "field/triangles/repair/holes.h"

#include <cstdlib>
#include <functional>
#include <unordered_map>

#include "field/triangles/ear_clipping.h"

namespace isomarch::triangles {
namespace {

// An edge of a rim, in the direction in which its cap runs along it.
struct RimEdge {
  uint32_t from, to;
  Edge edge;
  bool used = false;
};

// Sorted by where they start. As many of them leave each vertex as arrive there, so a walk along them is never stuck.
std::vector<RimEdge> rim_edges(const Surface& surface, const Edges& edges) {
  std::vector<RimEdge> open;
  edges.for_each([&](const Edge& edge) {
    const int excess = edge.excess_in(surface);
    for (int i = 0; i < std::abs(excess); i++) {
      open.push_back(excess > 0 ? RimEdge{edge.to, edge.from, edge} : RimEdge{edge.from, edge.to, edge});
    }
  });
  std::ranges::stable_sort(open, {}, &RimEdge::from);
  return open;
}

// Where rims meet, the walk takes the sharpest turn. So it goes around a slit, as where one long edge lies along two
// short ones, and not around the faces beside the slit.
RimEdge* edge_after(const RimEdge& last, std::vector<RimEdge>& open, const std::vector<vec3>& vertices) {
  const vec3 back = vertices[last.from] - vertices[last.to];
  RimEdge* best = nullptr;
  float sharpest = -kInfinity;
  auto next = std::ranges::lower_bound(open, last.to, {}, &RimEdge::from);
  for (; next != open.end() && next->from == last.to; ++next) {
    const float turn = glm::dot(back, glm::normalize(vertices[next->to] - vertices[next->from]));
    if (next->used || turn <= sharpest) continue;
    best = &*next;
    sharpest = turn;
  }
  return best;
}

// Calls `visit` with the edges of each rim, and its cap. No rim passes through a vertex twice.
void for_each_rim(const Surface& surface, const Edges& edges,
                  const std::function<void(std::span<const RimEdge>, std::span<const Corners>)>& visit) {
  std::vector<RimEdge> open = rim_edges(surface, edges);
  std::vector<RimEdge> path;
  std::unordered_map<uint32_t, size_t> place_in_path;
  for (RimEdge& start : open) {
    for (RimEdge* next = start.used ? nullptr : &start; next != nullptr;) {
      next->used = true;
      place_in_path[next->from] = path.size();
      path.push_back(*next);
      if (const auto met = place_in_path.find(next->to); met != place_in_path.end()) {
        const std::span<const RimEdge> rim = std::span(path).subspan(met->second);
        std::vector<uint32_t> polygon;
        for (const RimEdge& edge : rim) {
          polygon.push_back(edge.from);
          place_in_path.erase(edge.from);
        }
        std::vector<Corners> cap;
        clip_ears(surface.vertices, polygon, cap);
        visit(rim, cap);
        path.resize(path.size() - rim.size());
      }
      next = path.empty() ? nullptr : edge_after(path.back(), open, surface.vertices);
    }
  }
}

}  // namespace

std::vector<bool> find_sheets(const Surface& surface, const Edges& edges, std::span<const uint32_t> patches) {
  // The cap of a hemisphere has half its area, and that of a flat patch all of it.
  constexpr double kLargestCap = 0.8;
  std::vector<double> areas(surface.size());
  for (uint32_t face = 0; face < surface.size(); face++) areas[patches[face]] += surface.area(face);
  std::vector<double> cap_areas(surface.size());
  for_each_rim(surface, edges, [&](std::span<const RimEdge> rim, std::span<const Corners> cap) {
    double area = 0;
    for (const Corners& corners : cap) area += glm::length(area_vector(surface.triangle(corners)));
    // Where several patches meet on an edge of the rim, as a fin meets a hull, the smallest is the one too many.
    for (const RimEdge& side : rim) {
      const uint32_t face = std::ranges::min(side.edge.faces, {}, [&](uint32_t f) { return areas[patches[f]]; });
      cap_areas[patches[face]] += area / static_cast<double>(rim.size());
    }
  });
  std::vector<bool> is_sheet(surface.size());
  for (uint32_t face = 0; face < surface.size(); face++) {
    is_sheet[face] = cap_areas[patches[face]] > kLargestCap * areas[patches[face]];
  }
  return is_sheet;
}

std::vector<Corners> make_caps(const Surface& surface, const Edges& edges) {
  std::vector<Corners> caps;
  for_each_rim(surface, edges, [&](std::span<const RimEdge> /*rim*/, std::span<const Corners> cap) {
    caps.insert(caps.end(), cap.begin(), cap.end());
  });
  return caps;
}

}  // namespace isomarch::triangles
