// An indexed triangle mesh, and its measurements.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <vector>

#include "math/box.h"

namespace isomarch::meshing {

inline constexpr uint32_t kNoIndex = ~uint32_t{0};

// Three indices of vertices, counter-clockwise as seen from outside.
using Triangle = std::array<uint32_t, 3>;

// Stands in the place of a triangle until the mesh is compacted.
inline constexpr Triangle kRemoved{kNoIndex, kNoIndex, kNoIndex};
inline bool is_removed(const Triangle& triangle) { return triangle[0] == kNoIndex; }

using Srgb = std::array<uint8_t, 3>;
Srgb to_srgb(const vec3& linear);
vec3 to_linear(const Srgb& color);

struct Finish {
  uint32_t material = 0;  // where materials blend, the one with the most weight
  Srgb color{};
};

struct MeshMaterial {
  vec3 color{0.8f};  // linear, like the emission
  vec3 emission{0};
  float metallic = 0;
  float roughness = 0.5f;
};

struct TriangleMesh {
  std::vector<vec3> positions;
  std::vector<Triangle> triangles;

  std::vector<Finish> finishes;  // one for each triangle, or none if all have the first material
  std::vector<MeshMaterial> materials{MeshMaterial{}};
  bool colors_vary = false;  // a texture or a blend gives some triangle another colour than its material's

  uint32_t material_of(size_t triangle) const { return finishes.empty() ? 0 : finishes[triangle].material; }
  // Along the triangle's normal, and twice as long as its area.
  dvec3 area_vector(const Triangle& triangle) const {
    const dvec3 a(positions[triangle[0]]);
    return glm::cross(dvec3(positions[triangle[1]]) - a, dvec3(positions[triangle[2]]) - a);
  }
  double longest_side_squared(const Triangle& triangle) const {
    const dvec3 a(positions[triangle[0]]), b(positions[triangle[1]]), c(positions[triangle[2]]);
    return std::max({glm::dot(b - a, b - a), glm::dot(c - b, c - b), glm::dot(a - c, a - c)});
  }
};

// Closes the gaps that removed triangles have left, and drops the vertices that no triangle uses.
void compact(TriangleMesh& mesh);

struct Measures {
  double volume = 0;
  double area = 0;
  Box box;
};

// The mesh must be closed, compact and not empty.
Measures measures_of(const TriangleMesh& mesh);

}  // namespace isomarch::meshing
