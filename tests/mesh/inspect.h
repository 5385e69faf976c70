// Judges a mesh by its coordinates alone, as a reader of STL would. It shares no code with the mesher.
#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <tuple>

#include "field/shapes.h"
#include "mesh/mesher.h"

namespace isomarch::meshing {

inline Meshed mesh_of(std::vector<Shape> objects, const MeshOptions& options = {}) {
  World world;
  world.objects = std::move(objects);
  return make_mesh(world, options, [](double) {});
}

inline std::array<dvec3, 3> corners_of(const TriangleMesh& mesh, const Triangle& triangle) {
  return {mesh.positions[triangle[0]], mesh.positions[triangle[1]], mesh.positions[triangle[2]]};
}

inline dvec3 normal_of(const std::array<dvec3, 3>& corners) {
  return glm::cross(corners[1] - corners[0], corners[2] - corners[0]);
}

// Whether the mesh is a closed, oriented 2-manifold with distinct vertices, and no triangle without area.
inline testing::AssertionResult is_sound(const TriangleMesh& mesh) {
  std::vector<std::tuple<float, float, float>> places;
  for (const vec3& p : mesh.positions) places.emplace_back(p.x, p.y, p.z);
  std::ranges::sort(places);
  if (std::ranges::adjacent_find(places) != places.end()) return testing::AssertionFailure() << "equal vertices";

  // The sides that face a vertex must form one cycle. Then each edge is used once in each direction, too.
  std::vector<std::array<uint32_t, 3>> sides;
  for (const Triangle& t : mesh.triangles) {
    if (!(glm::length(normal_of(corners_of(mesh, t))) > 0)) return testing::AssertionFailure() << "no area";
    sides.insert(sides.end(), {t, {t[1], t[2], t[0]}, {t[2], t[0], t[1]}});
  }
  std::ranges::sort(sides);
  size_t vertices = 0;
  for (auto first = sides.begin(); first != sides.end(); vertices++) {
    const auto end = std::find_if(first, sides.end(), [&](const auto& side) { return side[0] != (*first)[0]; });
    auto side = first;
    ptrdiff_t steps = 0;
    do {
      side = std::find_if(first, end, [&](const auto& next) { return next[1] == (*side)[2]; });
    } while (++steps <= end - first && side != end && side != first);
    if (side != first || steps != end - first || steps < 3) return testing::AssertionFailure() << "no disc at a vertex";
    first = end;
  }
  return vertices == mesh.positions.size() ? testing::AssertionSuccess()
                                           : testing::AssertionFailure() << "unused vertex";
}

// 2 - 2 x genus for each connected piece.
inline long euler_characteristic(const TriangleMesh& mesh) {
  return static_cast<long>(mesh.positions.size()) - static_cast<long>(mesh.triangles.size()) / 2;
}

inline bool pierces(const dvec3& from, const dvec3& to, const std::array<dvec3, 3>& triangle, double slack) {
  const dvec3 normal = normal_of(triangle);
  const double a = glm::dot(from - triangle[0], normal), b = glm::dot(to - triangle[0], normal);
  if (a * b >= 0 || std::min(std::abs(a), std::abs(b)) < slack * glm::length(normal)) return false;
  const dvec3 point = from + (to - from) * (a / (a - b));
  return std::ranges::all_of(std::array{0, 1, 2}, [&](int k) {
    return glm::dot(normal_of({triangle[k], triangle[(k + 1) % 3], point}), normal) > 0;
  });
}

// The triangles that pass through another, or are folded flat onto a neighbour.
inline size_t count_self_intersections(const TriangleMesh& mesh, double cell) {
  std::vector<std::pair<std::array<int, 3>, uint32_t>> entries;  // a cube of space, and a triangle that may enter it
  std::vector<Box> boxes;
  for (uint32_t i = 0; i < mesh.triangles.size(); i++) {
    const auto [a, b, c] = corners_of(mesh, mesh.triangles[i]);
    const Box& box = boxes.emplace_back(Box{glm::min(a, glm::min(b, c)), glm::max(a, glm::max(b, c))});
    const glm::ivec3 low(glm::floor(box.low / (2 * cell))), high(glm::floor(box.high / (2 * cell)));
    for (int z = low.z; z <= high.z; z++) {
      for (int y = low.y; y <= high.y; y++) {
        for (int x = low.x; x <= high.x; x++) entries.push_back({{x, y, z}, i});
      }
    }
  }
  std::ranges::sort(entries);
  std::vector<bool> is_hit(mesh.triangles.size());
  for (size_t i = 0; i < entries.size(); i++) {
    for (size_t j = i + 1; j < entries.size() && entries[j].first == entries[i].first; j++) {
      // Each pair is tried once, in the cube that holds the lowest corner of what their boxes share.
      const Box common = boxes[entries[i].second].overlap(boxes[entries[j].second]);
      if (common.empty()) continue;
      const glm::ivec3 cube(glm::floor(common.low / (2 * cell)));
      if (std::array{cube.x, cube.y, cube.z} != entries[i].first) continue;
      const Triangle &one = mesh.triangles[entries[i].second], &other = mesh.triangles[entries[j].second];
      const auto p = corners_of(mesh, one), q = corners_of(mesh, other);
      const auto shared = std::ranges::count_if(one, [&](uint32_t v) { return std::ranges::count(other, v) > 0; });
      bool meet = shared == 2 && glm::dot(glm::normalize(normal_of(p)), glm::normalize(normal_of(q))) < -0.999;
      for (int k = 0; k < 3 && shared < 2 && !meet; k++) {
        meet = pierces(p[k], p[(k + 1) % 3], q, 1e-6 * cell) || pierces(q[k], q[(k + 1) % 3], p, 1e-6 * cell);
      }
      if (meet) is_hit[entries[i].second] = is_hit[entries[j].second] = true;
    }
  }
  return std::count(is_hit.begin(), is_hit.end(), true);
}

}  // namespace isomarch::meshing
