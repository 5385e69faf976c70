#include "mesh/triangles/fans.h"

#include <algorithm>
#include <utility>

namespace isomarch::meshing {

Fans::Fans(TriangleMesh& mesh)
    : mesh_(mesh), next_corner_(std::make_unique_for_overwrite<uint32_t[]>(3 * mesh.triangles.size())) {
  clear();
}

void Fans::clear() {
  first_corner_.assign(mesh_.positions.size(), kNoIndex);
  locked_.assign(mesh_.positions.size(), 0);
}

void Fans::add(std::span<const uint32_t> triangles) {
  for (const uint32_t triangle : triangles) {
    for (uint32_t k = 0; k < 3; k++) {
      next_corner_[3 * triangle + k] = std::exchange(first_corner_[mesh_.triangles[triangle][k]], 3 * triangle + k);
    }
  }
}

void Fans::gather(uint32_t vertex, Fan& fan) {
  fan.clear();
  for (uint32_t* link = &first_corner_[vertex]; *link != kNoIndex;) {
    const uint32_t corner = *link;
    const Triangle& triangle = mesh_.triangles[corner / 3];
    if (is_removed(triangle)) {
      *link = next_corner_[corner];
    } else {
      fan.push_back({corner / 3, triangle[(corner + 1) % 3], triangle[(corner + 2) % 3]});
      link = &next_corner_[corner];
    }
  }
}

bool Fans::keeps_topology(const Fan& fan, uint32_t to, const Fan& fan_of_to) const {
  // A tetrahedron would become two triangles, back to back. With three locked corners there is no telling.
  if (fan.size() == 3) {
    if (!is_locked(to)) return fan_of_to.size() > 3;
    return !std::ranges::all_of(fan, [&](const Blade& blade) { return is_locked(blade.next); });
  }
  // Each neighbour that is not on one of the two removed triangles gets an edge to `to`, and must have none yet.
  const uint32_t left = std::ranges::find(fan, to, &Blade::next)->last;
  return std::ranges::none_of(fan, [&](const Blade& blade) {
    if (blade.touches(to) || blade.next == left) return false;
    if (is_locked(to) && is_locked(blade.next)) return true;
    return std::ranges::any_of(fan_of_to, [&](const Blade& other) { return other.touches(blade.next); });
  });
}

void Fans::collapse(uint32_t from, const Fan& fan, uint32_t to) {
  for (const Blade& blade : fan) {
    Triangle& triangle = mesh_.triangles[blade.triangle];
    if (blade.touches(to)) {
      triangle = kRemoved;
      continue;
    }
    const auto k = static_cast<uint32_t>(std::ranges::find(triangle, from) - triangle.begin());
    triangle[k] = to;
    next_corner_[3 * blade.triangle + k] = std::exchange(first_corner_[to], 3 * blade.triangle + k);
  }
  first_corner_[from] = kNoIndex;
}

}  // namespace isomarch::meshing
