#include "mesh/triangles/separate.h"

#include <atomic>
#include <bit>
#include <random>

#include "io/limits.h"
#include "mesh/triangles/chunks.h"

namespace isomarch::meshing {
namespace {

uint64_t hash_of_position(const vec3& position) {
  uint64_t hash = 0;
  // Adding 0 turns -0 into 0.
  for (int axis = 0; axis < 3; axis++)
    hash = (hash + std::bit_cast<uint32_t>(position[axis] + 0.0f)) * 0x9E3779B97F4A7C15;
  return hash;
}

// The vertices that share their position with another, some of them twice. Which of them gets into the hash table
// depends on the threads, but the set does not.
std::vector<uint32_t> coincident_vertices(const std::vector<vec3>& positions) {
  // An entry is 0, or a vertex's index plus 1 under a few more bits of its hash, which save looking at its position.
  constexpr uint32_t kIndexBits = (1U << 28U) - 1;
  static_assert(limits::kMeshTriangles < kIndexBits);
  const int bits = static_cast<int>(std::bit_width(positions.size() * 3 / 2));
  std::vector<std::atomic<uint32_t>> table(size_t{1} << bits);
  const auto insert = [&](size_t first, size_t end, std::vector<uint32_t>& found) {
    constexpr uint32_t kAhead = 32;
    for (auto i = static_cast<uint32_t>(first); i < end; i++) {
      if (i + kAhead < end) __builtin_prefetch(&table[hash_of_position(positions[i + kAhead]) >> (64 - bits)], 1);
      const uint64_t hash = hash_of_position(positions[i]);
      const uint32_t entry = (static_cast<uint32_t>(hash) & ~kIndexBits) + i + 1;
      for (size_t slot = hash >> (64 - bits);; slot = (slot + 1) & (table.size() - 1)) {
        uint32_t resident = table[slot].load(std::memory_order_relaxed);
        if (resident == 0 && table[slot].compare_exchange_strong(resident, entry, std::memory_order_relaxed)) break;
        if ((resident ^ entry) > kIndexBits || positions[(resident & kIndexBits) - 1] != positions[i]) continue;
        found.insert(found.end(), {(resident & kIndexBits) - 1, i});
        break;
      }
    }
  };
  return collect_from_chunks<uint32_t>(positions.size(), kLightChunk, insert);
}

// The corner that faces the longest side, which is the least likely to be a corner of the solid.
uint32_t middle_vertex(const TriangleMesh& mesh, const Triangle& triangle) {
  const auto opposite = [&](int k) {
    return glm::distance(dvec3(mesh.positions[triangle[(k + 1) % 3]]), dvec3(mesh.positions[triangle[(k + 2) % 3]]));
  };
  constexpr std::array kCorners{0, 1, 2};
  return triangle[*std::ranges::max_element(kCorners, {}, opposite)];
}

}  // namespace

void separate_vertices(TriangleMesh& mesh, double least_height) {
  const auto is_too_low = [&](uint32_t i) {
    const dvec3 doubled = mesh.area_vector(mesh.triangles[i]);
    return glm::dot(doubled, doubled) <= least_height * least_height * mesh.longest_side_squared(mesh.triangles[i]);
  };
  std::mt19937 random;
  const auto either_way = [&] { return static_cast<double>(random()) * 0x1p-31 - 1; };
  // The nudges grow, so that the loop ends however many vertices are crowded together.
  for (double nudge = 3 * least_height;; nudge *= 1.2) {
    std::vector<uint32_t> vertices = indices_where(mesh.triangles.size(), is_too_low);
    for (uint32_t& each : vertices) each = middle_vertex(mesh, mesh.triangles[each]);
    if (vertices.empty()) vertices = coincident_vertices(mesh.positions);
    if (vertices.empty()) return;
    std::ranges::sort(vertices);
    vertices.erase(std::unique(vertices.begin(), vertices.end()), vertices.end());
    for (const uint32_t vertex : vertices) {
      mesh.positions[vertex] += vec3(nudge * dvec3{either_way(), either_way(), either_way()});
    }
  }
}

}  // namespace isomarch::meshing
