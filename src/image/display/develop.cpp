#include "image/display/develop.h"

#include <tbb/parallel_for.h>

#include <functional>

#include "image/display/develop_kernels.h"

namespace isomarch {
namespace {

constexpr size_t kPixelsPerTask = 16384;

Image develop_runs(const Frame& frame, const std::vector<Plane>& planes, int bits,
                   const std::function<void(const PixelRun&, Image&)>& develop_run) {
  Image image{.width = frame.width, .height = frame.height, .has_alpha = planes.size() == Image::kChannels};
  const size_t count = image.pixel_count();
  if (bits == 16) {
    image.samples = Image::Words(count * Image::kChannels);
  } else {
    image.samples = Image::Bytes(count * Image::kChannels);
  }
  tbb::parallel_for(size_t{0}, count, kPixelsPerTask, [&](size_t begin) {
    develop_run({planes, begin, std::min(begin + kPixelsPerTask, count)}, image);
  });
  return image;
}

}  // namespace

Image develop(const Frame& frame, Tonemap tonemap, int bits, Isa isa, std::optional<Dither> dither) {
  if (bits != 8) dither.reset();
  return develop_runs(frame, frame.color, bits, [&](const PixelRun& run, Image& image) {
    ISOMARCH_DISPATCH(isa, develop_colors)(run, tonemap, dither, image);
  });
}

Image develop_layer(const Frame& frame, const Layer& layer, const ViewScale& scale, int bits, Isa isa) {
  const LayerKind kind = layer_type(layer.name).kind;
  return develop_runs(frame, layer.planes, bits, [&](const PixelRun& run, Image& image) {
    ISOMARCH_DISPATCH(isa, develop_values)(run, kind, scale, image);
  });
}

}  // namespace isomarch
