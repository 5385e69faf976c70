// Binary STL: each triangle by itself, with its normal.
#include <cstring>

#include "mesh/formats/writers.h"

namespace isomarch::meshing {

void write_stl(OutputFile& file, const TriangleMesh& mesh, const Report& report) {
  constexpr size_t kHeaderBytes = 80, kTriangleBytes = 50;
  std::string header = "isomarch";
  header.resize(kHeaderBytes);
  append_binary(header, static_cast<uint32_t>(mesh.triangles.size()));
  file.write(header);
  const auto encode = [&](size_t first, size_t end, std::string& bytes) {
    bytes.resize((end - first) * kTriangleBytes);  // the last two of each stay 0
    for (size_t i = first; i < end; i++) {
      const Triangle& triangle = mesh.triangles[i];
      const std::array<vec3, 4> record{glm::normalize(mesh.area_vector(triangle)), mesh.positions[triangle[0]],
                                       mesh.positions[triangle[1]], mesh.positions[triangle[2]]};
      std::memcpy(&bytes[(i - first) * kTriangleBytes], record.data(), sizeof record);
    }
  };
  write_in_order(file, mesh.triangles.size(), encode, report);
}

}  // namespace isomarch::meshing
