// A picture at the precision at which a file stores it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <variant>
#include <vector>

namespace isomarch {

struct Image {
  static constexpr int kChannels = 4;
  using Bytes = std::vector<uint8_t>;
  using Words = std::vector<uint16_t>;
  using Floats = std::vector<float>;

  int width = 0, height = 0;
  // Red, green, blue and alpha side by side, row by row from the top. The colours are not multiplied by alpha.
  // Integers span their type's range, and as colours are sRGB. Floats are linear and finite, and may be negative.
  std::variant<Bytes, Words, Floats> samples;
  // When false, every alpha is at its fullest.
  bool has_alpha = false;

  size_t pixel_count() const { return static_cast<size_t>(width) * height; }
  // Where a pixel's red sample is.
  size_t index(int x, int y) const { return (static_cast<size_t>(y) * width + x) * kChannels; }
  bool is_float() const { return std::holds_alternative<Floats>(samples); }
};

}  // namespace isomarch
