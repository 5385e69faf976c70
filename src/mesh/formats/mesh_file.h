// Writes a mesh in the format that a file's name asks for.
#pragma once

#include <filesystem>

#include "mesh/triangles/chunks.h"
#include "mesh/triangles/triangle_mesh.h"

namespace isomarch::meshing {

enum class MeshFormat { stl, obj, ply, three_mf, glb };

// Throws InputError for an unknown extension.
MeshFormat mesh_format(const std::filesystem::path& file);

inline bool has_colors(MeshFormat format) { return format != MeshFormat::stl; }

// The file appears whole or not at all. A painted mesh's OBJ gets an MTL file beside it. Throws OutputError.
void write_mesh(const std::filesystem::path& file, const TriangleMesh& mesh, const Report& report);

}  // namespace isomarch::meshing
