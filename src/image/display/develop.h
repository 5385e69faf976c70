// From a frame's floats to the integers of 8- and 16-bit files, rounded to the nearest with no dither. A NaN becomes
// black. `bits` is 8 or 16. These run on TBB's threads.
#pragma once

#include "image/frame.h"
#include "image/image.h"
#include "math/isa.h"
#include "math/vector.h"

namespace isomarch {

// The frame's colours, through the tone map and the exact sRGB curve.
Image develop(const Frame& frame, Tonemap tonemap, int bits = 8, Isa isa = best_isa());

// What gives lengths a scale in a picture of a layer: the camera's target, and its distance to it.
struct ViewScale {
  vec3 target{0};
  float distance = 1;
};

// One of the frame's layers, mapped so that it can be looked at. Each pixel is mapped by itself, so bands, regions and
// the frames of an animation all match.
Image develop_layer(const Frame& frame, const Layer& layer, const ViewScale& scale, int bits = 8, Isa isa = best_isa());

}  // namespace isomarch
