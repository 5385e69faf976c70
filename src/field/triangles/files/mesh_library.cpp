#include "field/triangles/files/mesh_library.h"

#include <fmt/core.h>
#include <tbb/task_arena.h>

#include <utility>

#include "field/triangles/distance/solid.h"
#include "io/error.h"

namespace isomarch::triangles {
namespace {

std::shared_ptr<const Solid> load_solid(const std::filesystem::path& file, const NoteFile& note_file) {
  Soup soup = read_mesh(file, note_file);
  try {
    return std::make_shared<const Solid>(std::move(soup));
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", file.string(), error.what()));
  }
}

}  // namespace

std::shared_ptr<const Solid> MeshLibrary::solid(const std::filesystem::path& file, const NoteFile& note_file) {
  std::error_code unresolved;
  const std::filesystem::path canonical = std::filesystem::canonical(file, unresolved);
  const std::lock_guard lock(mutex_);
  std::shared_ptr<const Solid>& solid = solids_[unresolved ? file : canonical];
  try {
    // Without isolation this thread could steal a task that wants the lock which it holds.
    if (!solid) tbb::this_task_arena::isolate([&] { solid = load_solid(file, note_file); });
  } catch (const std::bad_alloc&) {
    throw InputError(fmt::format("{}: there is not enough memory for this mesh", file.string()));
  }
  return solid;
}

}  // namespace isomarch::triangles
