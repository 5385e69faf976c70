#include "texture/image/image_library.h"

#include <fmt/core.h>
#include <tbb/task_arena.h>

#include "image/files/read_image.h"
#include "io/error.h"

namespace isomarch {

std::shared_ptr<const Pyramid> ImageLibrary::pyramid(const std::filesystem::path& file,
                                                     const PyramidSettings& settings) {
  std::error_code unresolved;
  const std::filesystem::path canonical = std::filesystem::canonical(file, unresolved);
  const std::lock_guard lock(mutex_);
  Entry& entry = entries_[unresolved ? file : canonical];
  for (const auto& [built_with, pyramid] : entry.pyramids) {
    if (built_with == settings) return pyramid;
  }
  // An animated crop needs a new pyramid in every frame, so drop the cropped pyramids that nothing uses any more.
  std::erase_if(entry.pyramids, [](const auto& built) { return built.first.crop && built.second.use_count() == 1; });
  // Isolation stops this thread from stealing another TBB task while it holds the lock. That task might want the lock
  // too, and would deadlock.
  tbb::this_task_arena::isolate([&] {
    if (!entry.image) entry.image = std::make_unique<Image>(read_image(file));
    try {
      entry.pyramids.emplace_back(settings, build_pyramid(*entry.image, settings));
    } catch (const std::bad_alloc&) {
      throw InputError(fmt::format("{}: there is not enough memory for a texture of {} x {} pixels", file.string(),
                                   entry.image->width, entry.image->height));
    }
  });
  return entry.pyramids.back().second;
}

}  // namespace isomarch
