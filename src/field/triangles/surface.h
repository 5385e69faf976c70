// Triangles that share a list of vertices.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "math/vector.h"

namespace isomarch::triangles {

// Indices of vertices, counter-clockwise as seen from the triangle's front.
using Corners = std::array<uint32_t, 3>;
using Triangle = std::array<dvec3, 3>;

// It points to the front, and its length is the triangle's area.
inline dvec3 area_vector(const Triangle& t) { return glm::cross(t[1] - t[0], t[2] - t[0]) / 2.0; }

template <typename Vertex>
struct Indexed {
  std::vector<Vertex> vertices;
  std::vector<Corners> faces;

  uint32_t size() const { return static_cast<uint32_t>(faces.size()); }
  Triangle triangle(const Corners& corners) const {
    return {vertices[corners[0]], vertices[corners[1]], vertices[corners[2]]};
  }
  Triangle triangle(uint32_t face) const { return triangle(faces[face]); }
  double area(uint32_t face) const { return glm::length(area_vector(triangle(face))); }

  // Adds a triangle with vertices of its own.
  void add(const Triangle& triangle) {
    const auto first = static_cast<uint32_t>(vertices.size());
    for (const dvec3& corner : triangle) vertices.emplace_back(corner);
    faces.push_back({first, first + 1, first + 2});
  }
};

// As a file gives them: in its coordinates, and with no promise about how they join or which way they face.
using Soup = Indexed<dvec3>;
// In *unit coordinates*, in which the mesh is centred on the origin and its longest side runs from -1 to 1.
using Surface = Indexed<vec3>;

}  // namespace isomarch::triangles
