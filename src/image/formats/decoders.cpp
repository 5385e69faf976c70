#include "image/formats/decoders.h"

#include <fmt/core.h>

#include "io/limits.h"

namespace isomarch {

void EncodedImage::check_size(int64_t width, int64_t height) const {
  if (width < 1 || height < 1) throw InputError(fmt::format("its size is given as {} x {}", width, height));
  if (width > largest_side || height > largest_side) {
    throw InputError(
        fmt::format("at {} x {} it is past the limit of {} pixels on a side", width, height, largest_side));
  }
  if (width * height > limits::kPicturePixels) {
    throw InputError(
        fmt::format("at {} x {} it is past the limit of {} pixels", width, height, limits::kPicturePixels));
  }
}

Image EncodedImage::sized_image(int64_t width, int64_t height) const {
  check_size(width, height);
  return {.width = static_cast<int>(width), .height = static_cast<int>(height)};
}

void settle_doubtful_alpha(Image& image) {
  auto& samples = std::get<Image::Bytes>(image.samples);
  image.has_alpha = false;
  for (size_t i = 3; i < samples.size() && !image.has_alpha; i += Image::kChannels) image.has_alpha = samples[i] != 0;
  if (image.has_alpha) return;
  for (size_t i = 3; i < samples.size(); i += Image::kChannels) samples[i] = kFullSample<uint8_t>;
}

}  // namespace isomarch
