#include "post/denoise/denoise.h"

#include <algorithm>
#include <stdexcept>

#include "post/denoise/guided_filter.h"
#include "post/denoise/oidn.h"
#include "post/post.h"

namespace isomarch {

Rectangle with_denoise_margin(Denoiser denoiser, const Rectangle& region, int picture_width, int picture_height) {
  if (denoiser == Denoiser::none) return region;
  Rectangle area = grown(region, denoiser == Denoiser::oidn ? kOidnReach : kGuidedFilterReach);
  if (denoiser == Denoiser::oidn) {
    const int left = area.x & -kOidnAlignment;
    const int top = area.y & -kOidnAlignment;
    area = {left, top, area.x + area.width - left, area.y + area.height - top};
  }
  return overlap(area, {0, 0, picture_width, picture_height});
}

void denoise(Denoiser denoiser, Frame& frame, Isa isa) {
  if (denoiser == Denoiser::none) return;
  const auto noise = std::ranges::find(frame.layers, NoiseLayer::kName, &Layer::name);
  if (noise == frame.layers.end()) throw std::logic_error("a denoiser was given a frame with no noise layer");
  if (denoiser == Denoiser::oidn) {
    denoise_with_oidn(frame, *noise);
  } else {
    ISOMARCH_DISPATCH(isa, apply_guided_filter)(frame, *noise);
  }
}

}  // namespace isomarch
