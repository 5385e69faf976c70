// The table row of the `mesh` shape.
#include "field/triangles/files/mesh_library.h"
#include "scene/types/shape_rows.h"

namespace isomarch::table {
namespace {

MeshShape build_mesh_shape(const Value& node) {
  const auto solid = node["file"].cached([&] {
    const auto library = node.shared("meshes", [] { return std::make_shared<triangles::MeshLibrary>(); });
    return library->solid(node.get<std::filesystem::path>("file"), [&](const auto& file) { node.note_file(file); });
  });
  return {solid, node.get<std::optional<float>>("fit").value_or(0)};
}

}  // namespace

Group<ShapeForm> mesh_rows() {
  return {"Meshes",
          {},
          {{"mesh",
            "The solid that a file's triangles enclose, in the file's coordinates.",
            {{"file", file(), kRequired, "STL, OBJ, PLY, glTF or GLB."},
             {"fit", positive(), kOptional, "Centres it on the origin, and scales its longest side to this."}},
            build_mesh_shape}}};
}

}  // namespace isomarch::table
