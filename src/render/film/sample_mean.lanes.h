// The mean of a pixel's samples in a pattern: exact, or with `image.filter_highlights` that of the light as it is
// shown.
#pragma once

#include <utility>

#include "post/highlights.lanes.h"
#include "render/integrator/direct.lanes.h"

ISOMARCH_LANES_BEGIN

class SampleMean {
 public:
  explicit SampleMean(const ImageSettings& image) : image_(image) {}

  // Must see each packet before its lanes are added.
  void prepare(const Sight& sight) {
    if (!image_.filter_highlights) return;
    for (int i = 0; i < kPacketSize; i += kLanes) {
      const Float alpha = image_.transparent ? load(sight.alpha, i) : Float(1.0f);
      const auto compressed = [&](Float color) HWY_ATTR {
        return compress_highlight(straight_color(color, alpha), image_.tonemap) * alpha;
      };
      const Vec3 color = load(sight.color, i);
      store(Vec3(compressed(color.x), compressed(color.y), compressed(color.z)), compressed_, i);
    }
  }

  void add(const Sight& sight, int lane) {
    sum_ += vec4(sight.color[lane], image_.transparent ? sight.alpha[lane] : 1);
    if (image_.filter_highlights) compressed_sum_ += compressed_[lane];
  }

  // Returns the colour and alpha of the samples that were added, and starts another pixel.
  vec4 take(int samples) {
    const glm::dvec4 sum = std::exchange(sum_, glm::dvec4(0));
    vec4 mean(sum / static_cast<double>(samples));
    if (!image_.filter_highlights) return mean;
    const dvec3 compressed = std::exchange(compressed_sum_, dvec3(0));
    for (int c = 0; c < 3; c++) {
      if (compressed[c] == sum[c] || sum.w <= 0) continue;
      const Float light = expand_highlight(static_cast<float>(compressed[c] / sum.w),
                                           static_cast<float>(sum[c] / sum.w), image_.tonemap);
      mean[c] = first_lane(light) * mean.w;
    }
    return mean;
  }

 private:
  const ImageSettings& image_;
  Points compressed_{};
  glm::dvec4 sum_{0};
  dvec3 compressed_sum_{0};
};

ISOMARCH_LANES_END
