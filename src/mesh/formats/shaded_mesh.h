// A mesh as it is drawn: a vertex on a crease, or between two materials, is split into one for each side.
#pragma once

#include "mesh/triangles/triangle_mesh.h"

namespace isomarch::meshing {

struct ShadedVertex {
  uint32_t position;  // an index into the mesh's
  vec3 normal;
  Srgb color;
};

struct ShadedMesh {
  std::vector<ShadedVertex> vertices;  // in the order of their positions
  std::vector<Triangle> triangles;     // the mesh's own, with indices into `vertices`
};

// Triangles that meet at more than 30 degrees get different normals.
ShadedMesh split_at_creases(const TriangleMesh& mesh);

// The numbers of the triangles of each material.
std::vector<std::vector<uint32_t>> triangles_by_material(const TriangleMesh& mesh);

}  // namespace isomarch::meshing
