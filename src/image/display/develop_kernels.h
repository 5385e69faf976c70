// The per-pixel work behind develop.h.
#pragma once

#include <span>

#include "image/display/develop.h"
#include "image/layer_kind.h"

namespace isomarch {

// The pixels from `begin` up to `end` of at most four planes, which become the same pixels of an image.
struct PixelRun {
  std::span<const Plane> planes;
  size_t begin = 0, end = 0;
};

ISOMARCH_KERNEL(void develop_colors(const PixelRun& run, Tonemap tonemap, std::optional<Dither> dither, Image& image))
ISOMARCH_KERNEL(void develop_values(const PixelRun& run, LayerKind kind, const ViewScale& scale, Image& image))

}  // namespace isomarch
