// Wavefront OBJ. Positions and normals have indices of their own, so the faces share their positions across creases.
#include <cmath>

#include "mesh/formats/shaded_mesh.h"
#include "mesh/formats/writers.h"

namespace isomarch::meshing {
namespace {

// Normals and colours need no more than four decimals.
void append_rounded(std::string& bytes, const vec3& value) {
  const vec3 rounded = glm::round(value * 1e4f) / 1e4f + 0.0f;
  append_text(bytes, " ", rounded.x, " ", rounded.y, " ", rounded.z);
}

// Readers take a space in the name for the start of another.
std::filesystem::path library_beside(std::filesystem::path obj) {
  std::string name = obj.stem().string();
  std::ranges::replace_if(
      name, [](unsigned char letter) { return letter <= ' '; }, '_');
  return obj.replace_filename(name + ".mtl");
}

std::string material_library(const TriangleMesh& mesh) {
  std::string text;
  for (size_t i = 0; i < mesh.materials.size(); i++) {
    append_text(text, "newmtl material", i, "\nKd");
    append_rounded(text, mesh.materials[i].color);
    text += "\nKe";
    append_rounded(text, mesh.materials[i].emission);
    append_text(text, "\nPm ", mesh.materials[i].metallic, "\nPr ", mesh.materials[i].roughness, "\n");
  }
  return text;
}

}  // namespace

void write_obj(OutputFile& file, const TriangleMesh& mesh, const Report& report) {
  const ShadedMesh shaded = split_at_creases(mesh);
  const bool is_painted = !mesh.finishes.empty();
  const std::filesystem::path library = library_beside(file.target());
  file.write("# isomarch\n");
  if (is_painted) file.write("mtllib " + library.filename().string() + "\n");

  const auto encode_vertices = [&](size_t first, size_t end, std::string& bytes) {
    for (size_t i = first; i < end; i++) {
      const ShadedVertex& vertex = shaded.vertices[i];
      if (i > 0 && shaded.vertices[i - 1].position == vertex.position) continue;
      const vec3& position = mesh.positions[vertex.position];
      append_text(bytes, "v ", position.x, " ", position.y, " ", position.z);
      if (mesh.colors_vary) append_rounded(bytes, vec3(vertex.color[0], vertex.color[1], vertex.color[2]) / 255.0f);
      bytes += '\n';
    }
  };
  const auto encode_normals = [&](size_t first, size_t end, std::string& bytes) {
    for (size_t i = first; i < end; i++) {
      bytes += "vn";
      append_rounded(bytes, shaded.vertices[i].normal);
      bytes += '\n';
    }
  };
  write_in_order(file, shaded.vertices.size(), encode_vertices, stage_of(report, 0, 0.3));
  write_in_order(file, shaded.vertices.size(), encode_normals, stage_of(report, 0.3, 0.6));

  std::vector<uint32_t> order;
  for (const std::vector<uint32_t>& list : triangles_by_material(mesh))
    order.insert(order.end(), list.begin(), list.end());
  const auto encode_faces = [&](size_t first, size_t end, std::string& bytes) {
    for (size_t i = first; i < end; i++) {
      const uint32_t material = mesh.material_of(order[i]);
      if (is_painted && (i == 0 || material != mesh.material_of(order[i - 1]))) {
        append_text(bytes, "usemtl material", material, "\n");
      }
      bytes += 'f';
      for (int k = 0; k < 3; k++) {
        append_text(bytes, " ", mesh.triangles[order[i]][k] + 1, "//", shaded.triangles[order[i]][k] + 1);
      }
      bytes += '\n';
    }
  };
  write_in_order(file, order.size(), encode_faces, stage_of(report, 0.6, 1));
  if (is_painted) write_file(library, material_library(mesh));
}

}  // namespace isomarch::meshing
