// One pass of the built-in denoiser: a weighted first-order regression, after Bitterli et al. (2016).
//
// Around each pixel, the colour is fitted as a linear function of the position, the albedo and the normal, and the
// pixel becomes the fit's value there. So whatever the guides show, such as a texture, stays sharp. What they do not
// show, such as a shadow, is kept by the weights: a neighbour counts only as far as the patch around it differs from
// the pixel's own by no more than their noise (non-local means, as in Rousselle et al. 2012).
#pragma once

#include "post/denoise/planes.lanes.h"

ISOMARCH_LANES_BEGIN

struct NoisyColor {
  std::vector<Plane> color;  // as in a Frame
  Plane variance;            // summed over the channels
};

struct Guides {
  const std::vector<Plane>& planes;  // of the noise layer
  Plane albedo_variance, normal_variance;
};

struct RegressionPass {
  static constexpr int kRadius = 2;       // of the window, in taps
  static constexpr int kPatchRadius = 1;  // in pixels

  int stride;       // between the taps, in pixels
  float tolerance;  // how much two colours may differ beyond their noise, in standard deviations

  constexpr int reach() const { return kRadius * stride + kPatchRadius; }
};

NoisyColor regress(const PlaneGrid& grid, const NoisyColor& from, const Guides& guides, const RegressionPass& pass);

ISOMARCH_LANES_END
