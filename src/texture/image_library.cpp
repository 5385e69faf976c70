#include "texture/image_library.h"

#include <tbb/task_arena.h>

#include "image/read_image.h"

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
  // While it holds the lock, this thread must not take up another task that may want the lock too.
  tbb::this_task_arena::isolate([&] {
    if (!entry.image) entry.image = std::make_unique<Image>(read_image(file));
    entry.pyramids.emplace_back(settings, build_pyramid(*entry.image, settings));
  });
  return entry.pyramids.back().second;
}

}  // namespace isomarch
