#include "mesh/triangles/triangle_mesh.h"

#include <cmath>

#include "math/color.h"
#include "mesh/triangles/chunks.h"

namespace isomarch::meshing {

Srgb to_srgb(const vec3& linear) {
  const auto level = [](float value) {
    return static_cast<uint8_t>(std::lround(255 * srgb_from_linear(value > 0 ? std::min(value, 1.0f) : 0)));
  };
  return {level(linear.x), level(linear.y), level(linear.z)};
}

vec3 to_linear(const Srgb& color) {
  static const std::array<float, 256> levels = [] {
    std::array<float, 256> table{};
    for (int i = 0; i < 256; i++) table[i] = static_cast<float>(linear_from_srgb(i / 255.0));
    return table;
  }();
  return {levels[color[0]], levels[color[1]], levels[color[2]]};
}

void compact(TriangleMesh& mesh) {
  std::vector<uint32_t> new_index(mesh.positions.size(), kNoIndex);
  size_t triangles = 0;
  for (size_t i = 0; i < mesh.triangles.size(); i++) {
    if (is_removed(mesh.triangles[i])) continue;
    for (const uint32_t vertex : mesh.triangles[i]) new_index[vertex] = 0;
    if (!mesh.finishes.empty()) mesh.finishes[triangles] = mesh.finishes[i];
    mesh.triangles[triangles++] = mesh.triangles[i];
  }
  mesh.triangles.resize(triangles);
  if (!mesh.finishes.empty()) mesh.finishes.resize(triangles);

  uint32_t vertices = 0;
  for (size_t i = 0; i < new_index.size(); i++) {
    if (new_index[i] == kNoIndex) continue;
    mesh.positions[vertices] = mesh.positions[i];
    new_index[i] = vertices++;
  }
  mesh.positions.resize(vertices);
  for_each_chunk(triangles, kLightChunk, [&](size_t first, size_t end) {
    for (size_t i = first; i < end; i++) {
      for (uint32_t& vertex : mesh.triangles[i]) vertex = new_index[vertex];
    }
  });
}

Measures measures_of(const TriangleMesh& mesh) {
  // The volume is a sum of signed tetrahedra with a common apex. One near the mesh loses no precision.
  const dvec3 apex(mesh.positions.front());
  const auto measure_chunk = [&](size_t first, size_t end, std::vector<Measures>& found) {
    Measures sum;
    for (size_t i = first; i < end; i++) {
      const dvec3 doubled = mesh.area_vector(mesh.triangles[i]);
      sum.volume += glm::dot(dvec3(mesh.positions[mesh.triangles[i][0]]) - apex, doubled);
      sum.area += glm::length(doubled);
    }
    found.push_back(sum);
  };
  Measures whole;
  for (const Measures& part : collect_from_chunks<Measures>(mesh.triangles.size(), kLightChunk, measure_chunk)) {
    whole.volume += part.volume / 6;
    whole.area += part.area / 2;
  }
  vec3 low = mesh.positions.front(), high = low;
  for (const vec3& position : mesh.positions) {
    low = glm::min(low, position);
    high = glm::max(high, position);
  }
  whole.box = {low, high};
  return whole;
}

}  // namespace isomarch::meshing
