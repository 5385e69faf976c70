// The filters of FLIP (Andersson et al. 2020, "FLIP: A Difference Evaluator for Alternating Images"), each as the
// one-dimensional factors of its two-dimensional kernel.
#pragma once

#include <array>

namespace isomarch {

// The widest filter reaches three standard deviations.
inline constexpr int kFlipRadius = 10;
using FlipKernel = std::array<float, 2 * kFlipRadius + 1>;

struct FlipFilters {
  FlipFilters();

  // The eye's contrast sensitivity. That of blue-yellow is the sum of two Gaussians.
  FlipKernel achromatic, red_green, blue_yellow_wide, blue_yellow_narrow;
  float blue_yellow_wide_share;
  // A Gaussian and its first two derivatives, which find edges and points.
  FlipKernel smooth, edge, point;
};

}  // namespace isomarch
