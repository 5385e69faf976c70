// What the film adds up for the denoiser, over the samples of one pixel.
#pragma once

#include <array>

#include "math/vector.h"
#include "post/denoise/denoise.h"

namespace isomarch {

class NoiseSum {
 public:
  // The samples are dealt to two halves, each of which must be well spread by itself.
  void add(int half, const glm::dvec4& color, const vec3& albedo, const vec3& normal);
  // The pixel's value in each plane of the noise layer. It needs a sample in half 0.
  std::array<float, NoiseLayer::kPlanes> planes() const;

 private:
  struct Half {
    glm::dvec4 color{0};
    dvec3 albedo{0}, normal{0};
    double samples = 0;
  };
  std::array<Half, 2> halves_;
  double squares_ = 0;  // of the samples' colours
};

}  // namespace isomarch
