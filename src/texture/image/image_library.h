// The images of one scene: each file is read once, and each pyramid built once, however many textures use them.
#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <mutex>
#include <utility>
#include <vector>

#include "texture/image/pyramid.h"

namespace isomarch {

class ImageLibrary {
 public:
  // Any thread may call this. Throws InputError.
  std::shared_ptr<const Pyramid> pyramid(const std::filesystem::path& file, const PyramidSettings& settings);

 private:
  struct Entry {
    std::unique_ptr<Image> image;
    std::vector<std::pair<PyramidSettings, std::shared_ptr<const Pyramid>>> pyramids;
  };

  std::mutex mutex_;
  std::map<std::filesystem::path, Entry> entries_;
};

}  // namespace isomarch
