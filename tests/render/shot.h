// A scene written inline, made ready to render, and ways to read its picture.
#pragma once

#include <fmt/core.h>
#include <gtest/gtest.h>
#include <unistd.h>

#include <filesystem>
#include <functional>
#include <numeric>
#include <string>
#include <vector>

#include "image/files/picture_writer.h"
#include "render/worlds.h"
#include "scene/scene.h"

namespace isomarch {

using Overrides = std::vector<std::string>;

// At half a second, so that keyframes lie on both sides.
inline Renderer shot(Isa isa, const std::string& text, const Overrides& overrides = {},
                     const std::vector<std::string>& layers = {}) {
  const auto scene = std::make_shared<Scene>(Scene::from_text(text, overrides));
  const auto world_after = [scene](double frames) { return scene->world(0.5 + frames / 24); };
  return Renderer(world_after(0), {.isa = isa, .world_after = world_after, .layers = layers});
}

// As a scene writes it.
inline std::string text_of(const dvec3& v) { return fmt::format("[{}, {}, {}]", v.x, v.y, v.z); }

inline float pixel(const Frame& frame, int x, int y, int channel = 0) {
  return frame.color[channel][frame.index(x, y)];
}

inline double mean_of(const Plane& plane) {
  return std::accumulate(plane.begin(), plane.end(), 0.0) / static_cast<double>(plane.size());
}

// How much of the unit disc lies to the left of x.
inline double share_of_disc(double x) {
  x = std::clamp(x, -1.0, 1.0);
  return 0.5 + (std::asin(x) + x * std::sqrt(1 - x * x)) / std::numbers::pi;
}

// An equirectangular grey map, in a file that lasts as long as this does.
class SkyFile {
 public:
  SkyFile(int width, int height, const std::function<float(int x, int y)>& texel) {
    Frame frame{width, height, {Plane(static_cast<size_t>(width) * height)}};
    for (int y = 0; y < height; y++) {
      for (int x = 0; x < width; x++) frame.color[0][frame.index(x, y)] = texel(x, y);
    }
    frame.color.resize(3, frame.color[0]);
    write_picture(path_, frame, {});
  }
  SkyFile(const SkyFile&) = delete;
  SkyFile& operator=(const SkyFile&) = delete;
  ~SkyFile() { std::filesystem::remove(path_); }

  std::string as_background() const { return "background={type: image, file: '" + path_.string() + "'}"; }

 private:
  std::filesystem::path path_ = testing::TempDir() + "sky-" + std::to_string(getpid()) + ".pfm";
};

}  // namespace isomarch
