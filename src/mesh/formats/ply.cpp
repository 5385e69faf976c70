// Binary PLY, with a normal and an sRGB colour at each vertex.
#include <fmt/core.h>

#include "mesh/formats/shaded_mesh.h"
#include "mesh/formats/writers.h"

namespace isomarch::meshing {

void write_ply(OutputFile& file, const TriangleMesh& mesh, const Report& report) {
  const ShadedMesh shaded = split_at_creases(mesh);
  file.write(fmt::format(R"(ply
format binary_little_endian 1.0
comment isomarch
element vertex {}
property float x
property float y
property float z
property float nx
property float ny
property float nz
property uchar red
property uchar green
property uchar blue
element face {}
property list uchar int vertex_indices
end_header
)",
                         shaded.vertices.size(), shaded.triangles.size()));
  const auto encode_vertices = [&](size_t first, size_t end, std::string& bytes) {
    for (size_t i = first; i < end; i++) {
      const ShadedVertex& vertex = shaded.vertices[i];
      append_binary(bytes, mesh.positions[vertex.position], vertex.normal, vertex.color);
    }
  };
  const auto encode_faces = [&](size_t first, size_t end, std::string& bytes) {
    for (size_t i = first; i < end; i++) append_binary(bytes, uint8_t{3}, shaded.triangles[i]);
  };
  write_in_order(file, shaded.vertices.size(), encode_vertices, stage_of(report, 0, 0.5));
  write_in_order(file, shaded.triangles.size(), encode_faces, stage_of(report, 0.5, 1));
}

}  // namespace isomarch::meshing
