// Turning a picture upright.
#pragma once

#include "image/formats/byte_reader.h"
#include "image/image.h"

namespace isomarch {

// What has to be done to the stored picture, in this order.
struct Orientation {
  bool flip_x = false;
  bool flip_y = false;
  bool transpose = false;
};

// From an EXIF block, starting at its TIFF header. A damaged block means no change, as it does to picture viewers.
Orientation exif_orientation(ByteSpan exif);

void turn_upright(Image& image, Orientation orientation);

}  // namespace isomarch
