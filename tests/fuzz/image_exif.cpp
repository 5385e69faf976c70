// Any bytes as an EXIF block: they give an orientation, and never an error.
#include "image/formats/orientation.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  isomarch::Image image{3, 2, isomarch::Image::Bytes(3 * 2 * isomarch::Image::kChannels)};
  isomarch::turn_upright(image, isomarch::exif_orientation({data, size}));
  return 0;
}
