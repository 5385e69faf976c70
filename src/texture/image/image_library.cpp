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
  // A crop with keyframes asks for a new one in every frame.
  std::erase_if(entry.pyramids, [](const auto& built) { return built.first.crop && built.second.use_count() == 1; });
  // While it holds the lock, this thread must not take up another task that may want the lock too.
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
