// Filters over a finished frame. Lengths are in pixels, and angles counter-clockwise as the picture is seen.
#pragma once

#include <variant>
#include <vector>

#include "image/frame.h"
#include "math/isa.h"

namespace isomarch {

// Replaces each block of a grid with its mean colour. The grid starts at the picture's top left.
struct PixelateFilter {
  double size = 8;
  double angle_degrees = 0;
};

struct BlurFilter {
  double length = 8;
  double angle_degrees = 0;
};

// Needs the frame's "motion" layer: two planes of velocity in pixels per frame, with x to the right and y down.
struct MotionBlurFilter {
  double shutter = 0.5;
};

// Spreads some of each pixel's light into a glow, and keeps the total.
struct BloomFilter {
  double size = 0.1;    // the glow's radius, as a share of the picture's height
  double amount = 0.1;  // the share of the light that is spread
};

using PostFilter = std::variant<PixelateFilter, BlurFilter, MotionBlurFilter, BloomFilter>;

// Where a frame lies in its picture.
struct FramePlace {
  int left = 0, top = 0;
  int picture_width = 0, picture_height = 0;
};

// The rectangle with a margin on every side.
inline Rectangle grown(const Rectangle& area, int margin) {
  return {area.x - margin, area.y - margin, area.width + 2 * margin, area.height + 2 * margin};
}

bool needs_motion(const std::vector<PostFilter>& filters);

// The rectangle to render and filter so that `region` comes out exactly as it does in the whole picture.
Rectangle with_post_margin(const std::vector<PostFilter>& filters, const Rectangle& region, int picture_width,
                           int picture_height);

// Changes the colour planes, alpha too, on TBB's threads. The layers stay as they are.
void apply_post(const std::vector<PostFilter>& filters, Frame& frame, const FramePlace& place, Isa isa = best_isa());

}  // namespace isomarch
