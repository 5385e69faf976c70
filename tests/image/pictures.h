// What the tests of pictures share: a folder to work in, frames to write, and pixels to compare.
#pragma once

#include <gmock/gmock.h>

#include <array>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <random>
#include <sstream>

#include "image/files/read_image.h"
#include "image/frame.h"
#include "io/error.h"

namespace isomarch::picture_tests {

namespace fs = std::filesystem;

class Folder {
 public:
  Folder() {
    std::string name = (fs::temp_directory_path() / "isomarch-XXXXXX").string();
    path_ = mkdtemp(name.data());
  }
  ~Folder() { fs::remove_all(path_); }
  Folder(const Folder&) = delete;
  Folder& operator=(const Folder&) = delete;

  const fs::path& path() const { return path_; }
  fs::path operator/(const fs::path& name) const { return path_ / name; }
  std::vector<std::string> names() const {
    std::vector<std::string> names;
    for (const auto& entry : fs::directory_iterator(path_)) names.push_back(entry.path().filename());
    std::ranges::sort(names);
    return names;
  }

 private:
  fs::path path_;
};

inline std::string contents_of(const fs::path& file) {
  std::ostringstream contents;
  contents << std::ifstream(file, std::ios::binary).rdbuf();
  return contents.str();
}

inline Image decode(std::string_view contents) {
  return decode_image({reinterpret_cast<const uint8_t*>(contents.data()), contents.size()});
}

template <class Error>
auto fails_with(const std::string& text) {
  return testing::ThrowsMessage<Error>(testing::HasSubstr(text));
}

using Pixel = std::array<double, 4>;

// As stored, with no scaling.
inline Pixel pixel_at(const Image& image, int x, int y) {
  Pixel pixel{};
  std::visit([&](const auto& samples) { std::copy_n(&samples.at(image.index(x, y)), 4, pixel.begin()); },
             image.samples);
  return pixel;
}

// Noise, but for a flat band across the middle.
inline Frame noisy_frame(int width, int height, int planes = 3) {
  std::mt19937 random(7);
  Frame frame{width, height, std::vector<Plane>(planes, Plane(static_cast<size_t>(width) * height, 0.25f))};
  for (Plane& plane : frame.color) {
    for (size_t i = 0; i < plane.size(); i++) {
      if (3 * i / plane.size() != 1) plane[i] = static_cast<float>(random() % 10000) / 10000;
    }
  }
  return frame;
}

inline Frame grey_row(const Plane& values) { return {static_cast<int>(values.size()), 1, {values, values, values}}; }

// Public test pictures, which are not part of the project.
class PublicPictures : public testing::Test {
 protected:
  void SetUp() override {
    const char* folder = std::getenv("ISOMARCH_TEST_DATA");
    data = folder != nullptr ? folder : "../shared/data";
    if (!fs::is_directory(data)) GTEST_SKIP() << "no test pictures in " << data << "; set ISOMARCH_TEST_DATA";
  }

  fs::path data;
};

}  // namespace isomarch::picture_tests
