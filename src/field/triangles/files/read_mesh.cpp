#include "field/triangles/files/read_mesh.h"

#include <fmt/core.h>

#include <fstream>

#include "field/triangles/files/formats.h"
#include "field/triangles/files/scanner.h"
#include "io/error.h"
#include "io/limits.h"
#include "io/text_file.h"

namespace isomarch::triangles {
namespace {

namespace fs = std::filesystem;

std::string read_mesh_bytes(const fs::path& file) {
  std::error_code error;
  const uintmax_t size = fs::file_size(file, error);
  if (error) throw InputError(fmt::format("cannot read '{}': {}", file.string(), error.message()));
  if (size > limits::kMeshFileBytes) {
    throw InputError(fmt::format("{}: larger than the limit of {} MiB", file.string(), limits::kMeshFileBytes >> 20U));
  }
  std::string bytes(size, '\0');
  if (!std::ifstream(file, std::ios::binary).read(bytes.data(), std::ssize(bytes))) {
    throw InputError(fmt::format("cannot read '{}': {}", file.string(), std::generic_category().message(errno)));
  }
  return bytes;
}

bool is_named(const fs::path& file, std::string_view extension) {
  return is_keyword(file.extension().native(), extension);
}

// Sets `format` to the name of the format, as soon as that is known.
Soup decode_any(std::string_view bytes, const fs::path& name, const ReadBeside& read_beside, const char*& format) {
  const auto is = [&](bool condition, const char* called) {
    if (condition) format = called;
    return condition;
  };
  if (bytes.empty()) throw InputError("the file is empty");
  // The header of a binary STL may say anything, and often starts with "solid".
  if (is(has_size_of_binary_stl(bytes), "STL")) return decode_binary_stl(bytes);
  if (is(bytes.starts_with("glTF"), "GLB")) return decode_gltf(bytes, read_beside);

  std::string narrowed;
  if (bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF")) bytes = narrowed = decode_text(bytes, "UTF-16");
  if (bytes.starts_with("\xEF\xBB\xBF")) bytes.remove_prefix(3);
  const std::string_view first = Scanner(bytes).word();
  if (is(is_keyword(first, "ply"), "PLY")) return decode_ply(bytes);
  if (is(first.starts_with('{'), "glTF")) return decode_gltf(bytes, read_beside);
  // The last byte of a binary STL's count is 0, or near it.
  const bool is_text = std::ranges::none_of(bytes.substr(0, 84), [](unsigned char c) { return c < '\t'; });
  if (is(is_keyword(first.substr(0, 5), "solid") || is_named(name, ".stl"), "STL")) {
    return is_text ? decode_text_stl(bytes) : decode_binary_stl(bytes);
  }
  if (is(is_text && is_named(name, ".obj"), "OBJ")) return decode_obj(bytes);
  throw InputError("it is not STL, OBJ, PLY, glTF or GLB");
}

}  // namespace

bool has_mesh_extension(const fs::path& file) {
  return std::ranges::any_of(std::array{".stl", ".obj", ".ply", ".gltf", ".glb"},
                             [&](const char* extension) { return is_named(file, extension); });
}

Soup decode_mesh(std::string_view bytes, const fs::path& name, const ReadBeside& read_beside) {
  const char* format = "a mesh";
  try {
    Soup soup = decode_any(bytes, name, read_beside, format);
    if (soup.faces.empty())
      throw InputError(soup.vertices.empty() ? "it has no triangles" : "it has points, but no faces");
    return soup;
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: cannot be read as {}: {}", name.string(), format, error.what()));
  }
}

Soup read_mesh(const fs::path& file, const NoteFile& note_file) {
  return decode_mesh(read_mesh_bytes(file), file, [&](const std::string& name) {
    const fs::path path = path_named_in(file, name);
    note_file(path);
    return read_mesh_bytes(path);
  });
}

}  // namespace isomarch::triangles
