// Reading the triangles of an STL, OBJ, PLY, glTF or GLB file. Materials, normals and textures are not read.
#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <string_view>

#include "field/triangles/surface.h"

namespace isomarch::triangles {

// Gives the contents of a file that the mesh names, by its path from the mesh's folder. Throws InputError.
using ReadBeside = std::function<std::string(const std::string& name)>;
// Is told of each such file before it is read.
using NoteFile = std::function<void(const std::filesystem::path&)>;

bool has_mesh_extension(const std::filesystem::path& file);

// The contents decide the format. Where they leave it open, the extension of `name` does. There is at least one
// triangle, and its vertices exist and are finite. Throws InputError with the name, the place and the cause.
Soup decode_mesh(std::string_view bytes, const std::filesystem::path& name, const ReadBeside& read_beside);
Soup read_mesh(const std::filesystem::path& file, const NoteFile& note_file);

}  // namespace isomarch::triangles
