// Removes the folds and slivers that dual contouring makes along creases.
//
// Every cell near a crease puts its vertex on it, so three of them may lie in one line, or come in the wrong order and
// turn a triangle over. Merging two of them mends that, and moves no face out of its plane.
#pragma once

#include <span>

#include "mesh/triangles/chunks.h"
#include "mesh/triangles/triangle_mesh.h"

namespace isomarch::meshing {

// A unit vector in three bytes.
class Direction {
 public:
  Direction() = default;
  explicit Direction(const vec3& unit) : parts_(unit * kScale) {}
  dvec3 vector() const { return dvec3(parts_) * (1.0 / kScale); }

 private:
  static constexpr float kScale = 127;
  glm::vec<3, int8_t> parts_;
};

// Triangles 2i and 2i + 1 are the halves of a quad, and `facing[i]` is the normal of the surface that it stands for.
// `cell` is about the length of an edge. The mesh is not compacted.
void unfold(TriangleMesh& mesh, std::span<const Direction> facing, double cell, const Report& report);

}  // namespace isomarch::meshing
