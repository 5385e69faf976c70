#include "field/triangles/repair/edges.h"

#include <tbb/parallel_for.h>

namespace isomarch::triangles {

Edges::Edges(const Surface& surface)
    : starts_(surface.vertices.size() + 1), ends_(3 * surface.faces.size()), faces_(ends_.size()) {
  const auto for_each_side = [&](const auto& visit) {
    for (uint32_t face = 0; face < surface.size(); face++) {
      const Corners& c = surface.faces[face];
      for (size_t k = 0; k < 3; k++) visit(std::min(c[k], c[(k + 1) % 3]), std::max(c[k], c[(k + 1) % 3]), face);
    }
  };
  // A counting sort by the lesser vertex, which fills each vertex's stretch from its end.
  for_each_side([&](uint32_t from, uint32_t /*to*/, uint32_t /*face*/) { starts_[from]++; });
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  std::vector<uint64_t> sides(ends_.size());
  for_each_side(
      [&](uint32_t from, uint32_t to, uint32_t face) { sides[--starts_[from]] = uint64_t{to} << 32U | face; });
  tbb::parallel_for(size_t{0}, surface.vertices.size(), [&](size_t from) {
    std::sort(sides.begin() + starts_[from], sides.begin() + starts_[from + 1]);
    for (uint32_t i = starts_[from]; i < starts_[from + 1]; i++) {
      ends_[i] = static_cast<uint32_t>(sides[i] >> 32U);
      faces_[i] = static_cast<uint32_t>(sides[i]);
    }
  });
}

Groups shells_of(const Surface& surface, const Edges& edges) {
  Groups shells(surface.size());
  edges.for_each([&](const Edge& edge) {
    for (const uint32_t face : edge.faces.subspan(1)) shells.join(edge.faces[0], face);
  });
  return shells;
}

}  // namespace isomarch::triangles
