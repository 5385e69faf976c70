#include "mesh/formats/mesh_file.h"

#include <fmt/core.h>
#include <strings.h>

#include "io/error.h"
#include "mesh/formats/writers.h"

namespace isomarch::meshing {
namespace {

struct FormatRow {
  const char* extension;
  void (*write)(OutputFile&, const TriangleMesh&, const Report&);
};

// In the order of MeshFormat.
constexpr std::array<FormatRow, 5> kFormats{
    {{".stl", write_stl}, {".obj", write_obj}, {".ply", write_ply}, {".3mf", write_3mf}, {".glb", write_glb}}};

}  // namespace

MeshFormat mesh_format(const std::filesystem::path& file) {
  for (size_t i = 0; i < kFormats.size(); i++) {
    if (strcasecmp(file.extension().c_str(), kFormats[i].extension) == 0) return static_cast<MeshFormat>(i);
  }
  throw InputError(fmt::format("{}: a mesh's name must end in .stl, .obj, .ply, .3mf or .glb", file.string()));
}

void write_mesh(const std::filesystem::path& file, const TriangleMesh& mesh, const Report& report) {
  OutputFile output(file);
  kFormats[static_cast<size_t>(mesh_format(file))].write(output, mesh, report);
  output.commit();
}

}  // namespace isomarch::meshing
