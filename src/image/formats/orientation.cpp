#include "image/formats/orientation.h"

#include <algorithm>
#include <utility>

namespace isomarch {
namespace {

// The value of EXIF's orientation tag, or 0 if the block's first directory of tags lacks it.
uint32_t orientation_tag(ByteSpan exif) {
  constexpr uint32_t kOrientation = 0x112;
  constexpr uint32_t kLong = 4;
  ByteReader reader(exif, as_text(exif).starts_with("MM") ? std::endian::big : std::endian::little);
  reader.take(2);
  if (reader.integer(2) != 42) return 0;
  reader.seek(reader.integer(4));
  for (uint32_t entries = reader.integer(2); entries > 0; entries--) {
    const uint32_t tag = reader.integer(2);
    const uint32_t type = reader.integer(2);
    reader.take(4);  // the number of values
    if (tag == kOrientation) return reader.integer(type == kLong ? 4 : 2);
    reader.take(4);
  }
  return 0;
}

template <class Sample>
void flip(const Image& image, std::vector<Sample>& samples, Orientation orientation) {
  const auto at = [&](int x, int y) { return samples.data() + image.index(x, y); };
  for (int y = 0; orientation.flip_x && y < image.height; y++) {
    for (int x = 0; x < image.width / 2; x++) std::swap_ranges(at(x, y), at(x + 1, y), at(image.width - 1 - x, y));
  }
  for (int y = 0; orientation.flip_y && y < image.height / 2; y++) {
    std::swap_ranges(at(0, y), at(0, y + 1), at(0, image.height - 1 - y));
  }
}

template <class Sample>
void transpose(Image& image, std::vector<Sample>& samples) {
  constexpr int kColumnsAtOnce = 16;  // so that each cache line is fetched once
  const Image turned{.width = image.height, .height = image.width};
  std::vector<Sample> moved(samples.size());
  for (int left = 0; left < image.width; left += kColumnsAtOnce) {
    for (int y = 0; y < image.height; y++) {
      for (int x = left; x < std::min(left + kColumnsAtOnce, image.width); x++) {
        std::copy_n(&samples[image.index(x, y)], Image::kChannels, &moved[turned.index(y, x)]);
      }
    }
  }
  samples = std::move(moved);
  std::swap(image.width, image.height);
}

}  // namespace

Orientation exif_orientation(ByteSpan exif) {
  try {
    switch (orientation_tag(exif)) {
      case 2: return {.flip_x = true};
      case 3: return {.flip_x = true, .flip_y = true};
      case 4: return {.flip_y = true};
      case 5: return {.transpose = true};
      case 6: return {.flip_y = true, .transpose = true};
      case 7: return {.flip_x = true, .flip_y = true, .transpose = true};
      case 8: return {.flip_x = true, .transpose = true};
      default: return {};
    }
  } catch (const InputError&) {
    return {};
  }
}

void turn_upright(Image& image, Orientation orientation) {
  std::visit(
      [&](auto& samples) {
        flip(image, samples, orientation);
        if (orientation.transpose) transpose(image, samples);
      },
      image.samples);
}

}  // namespace isomarch
