#include "field/triangles/distance/flat_ends.h"

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

namespace isomarch::triangles {
namespace {

// Files hold some seven digits, so the corners of a flat end may be this far from its plane.
constexpr double kFlatWithin = 1e-5;
// An animation may ask for ever new lengths.
constexpr size_t kMostKept = 16;

// Moves the faces that lie at `level` along an axis by `shift`, and joins them to their old rims by walls.
void draw_out(Soup& soup, int axis, double level, double shift) {
  const auto is_at_end = [&](uint32_t vertex) { return std::abs(soup.vertices[vertex][axis] - level) < kFlatWithin; };
  std::map<uint32_t, uint32_t> copies;
  const auto moved = [&](uint32_t vertex) {
    const auto [copy, is_new] = copies.emplace(vertex, static_cast<uint32_t>(soup.vertices.size()));
    if (is_new) {
      dvec3 point = soup.vertices[vertex];
      point[axis] = level + shift;
      soup.vertices.push_back(point);
    }
    return copy->second;
  };
  std::multiset<std::pair<uint32_t, uint32_t>> rim;  // the edges that no other moved face runs back along
  for (Corners& corners : soup.faces) {
    if (!std::ranges::all_of(corners, is_at_end)) continue;
    for (int k = 0; k < 3; k++) {
      const uint32_t from = corners[k];
      const uint32_t to = corners[(k + 1) % 3];
      if (const auto back = rim.find({to, from}); back != rim.end()) {
        rim.erase(back);
      } else {
        rim.emplace(from, to);
      }
    }
    for (uint32_t& corner : corners) corner = moved(corner);
  }
  for (const auto& [from, to] : rim) {
    soup.faces.push_back({from, to, moved(to)});
    soup.faces.push_back({from, moved(to), moved(from)});
  }
}

std::shared_ptr<const Solid> drawn_out(const Solid& solid, const vec3& below, const vec3& above) {
  Soup soup{{solid.closed.vertices.begin(), solid.closed.vertices.end()}, solid.closed.faces};
  for (int axis = 0; axis < 3; axis++) {
    if (below[axis] > 0) draw_out(soup, axis, -solid.half_size[axis], -below[axis]);
    if (above[axis] > 0) draw_out(soup, axis, solid.half_size[axis], above[axis]);
  }
  return soup.size() > solid.closed.size() ? std::make_shared<const Solid>(std::move(soup)) : nullptr;
}

}  // namespace

std::shared_ptr<const Solid> with_ends_moved(const Solid& solid, const vec3& below, const vec3& above) {
  if (!solid.sheets.empty()) return nullptr;  // they are not part of `closed`, and would be lost
  const std::array lengths{below.x, below.y, below.z, above.x, above.y, above.z};
  {
    const std::scoped_lock lock(solid.longer_mutex);
    if (const auto kept = solid.longer.find(lengths); kept != solid.longer.end()) return kept->second;
  }
  // No lock is held for this, since a thread that waits for its parallel loops may take up other work.
  const std::shared_ptr<const Solid> result = drawn_out(solid, below, above);
  const std::scoped_lock lock(solid.longer_mutex);
  if (solid.longer.size() == kMostKept) solid.longer.clear();
  return solid.longer.emplace(lengths, result).first->second;
}

}  // namespace isomarch::triangles
