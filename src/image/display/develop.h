// "Developing" converts a frame's linear floats to the integers of 8- and 16-bit files. Values are rounded to the
// nearest, unless they are dithered, and a NaN becomes black. `bits` is 8 or 16. These functions run on TBB's threads.
#pragma once

#include <optional>

#include "image/frame.h"
#include "image/image.h"
#include "math/isa.h"
#include "math/vector.h"

namespace isomarch {

// Dithering rounds a colour up or down by a pattern, so that the mean over a few pixels is right and a gradient shows
// no bands. The pattern is fixed to the whole picture, in which this is the place of the frame's top left pixel.
struct Dither {
  int x = 0, y = 0;
};

// The frame's colours, through the tone map and the exact sRGB curve. Only 8 bits are ever dithered.
Image develop(const Frame& frame, Tonemap tonemap, int bits = 8, Isa isa = best_isa(),
              std::optional<Dither> dither = {});

// The camera's target and its distance from the camera. They set the scale at which a layer's lengths are shown.
struct ViewScale {
  vec3 target{0};
  float distance = 1;
};

// Makes a viewable picture of one of the frame's layers, such as depth. The mapping does not depend on other pixels, so
// bands, regions and the frames of an animation all match.
Image develop_layer(const Frame& frame, const Layer& layer, const ViewScale& scale, int bits = 8, Isa isa = best_isa());

}  // namespace isomarch
