// The meshes of one scene: each file is read and prepared once, however many shapes and frames use it.
#pragma once

#include <map>
#include <memory>
#include <mutex>

#include "field/triangles/files/read_mesh.h"

namespace isomarch::triangles {

struct Solid;

class MeshLibrary {
 public:
  // Any thread may call this. Throws InputError.
  std::shared_ptr<const Solid> solid(const std::filesystem::path& file, const NoteFile& note_file);

 private:
  std::mutex mutex_;
  std::map<std::filesystem::path, std::shared_ptr<const Solid>> solids_;
};

}  // namespace isomarch::triangles
