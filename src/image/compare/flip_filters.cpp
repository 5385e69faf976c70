#include "image/compare/flip_filters.h"

#include <cmath>
#include <numbers>
#include <numeric>

#include "math/vector.h"

namespace isomarch {
namespace {

// The paper's viewer sits 0.7 m from a screen that is 0.7 m and 3840 pixels wide.
constexpr double kPixelsPerDegree = 3840 * radians(1);

// Returns the kernel shape(x) * exp(-x^2 / 2), where x is the offset in standard deviations.
template <class Shape>
FlipKernel gaussian_times(double deviation, int radius, const Shape& shape) {
  FlipKernel kernel{};
  for (int offset = -radius; offset <= radius; offset++) {
    const double x = offset / deviation;
    kernel[kFlipRadius + offset] = static_cast<float>(shape(x) * std::exp(-x * x / 2));
  }
  return kernel;
}

// The positive weights sum to 1, and any negative ones to -1.
FlipKernel normalized(FlipKernel kernel) {
  float positive = 0;
  float negative = 0;
  for (const float weight : kernel) (weight > 0 ? positive : negative) += std::abs(weight);
  for (float& weight : kernel) weight /= weight < 0 ? negative : positive;
  return kernel;
}

// Returns one Gaussian of the contrast sensitivity filters: exp(-pi^2 x^2 / b), with x in degrees of visual angle.
FlipKernel sensitivity(double b) {
  return gaussian_times(std::sqrt(b / 2) / std::numbers::pi * kPixelsPerDegree, kFlipRadius, [](double) { return 1; });
}

// Returns a weight proportional to the sum, over the 2D kernel, of the term a sqrt(pi / b) exp(-pi^2 x^2 / b).
double term_weight(double a, double b) {
  const FlipKernel kernel = sensitivity(b);
  return a / std::sqrt(b) * std::pow(std::accumulate(kernel.begin(), kernel.end(), 0.0), 2);
}

template <class Shape>
FlipKernel feature(const Shape& shape) {
  constexpr double kDeviation = 0.5 * 0.082 * kPixelsPerDegree;
  return normalized(gaussian_times(kDeviation, static_cast<int>(std::ceil(3 * kDeviation)), shape));
}

constexpr double kWideB = 0.04;
constexpr double kNarrowB = 0.025;

}  // namespace

FlipFilters::FlipFilters()
    : achromatic(normalized(sensitivity(0.0047))),
      red_green(normalized(sensitivity(0.0053))),
      blue_yellow_wide(normalized(sensitivity(kWideB))),
      blue_yellow_narrow(normalized(sensitivity(kNarrowB))),
      blue_yellow_wide_share(static_cast<float>(1 / (1 + term_weight(13.5, kNarrowB) / term_weight(34.1, kWideB)))),
      smooth(feature([](double) { return 1; })),
      edge(feature([](double x) { return -x; })),
      point(feature([](double x) { return x * x - 1; })) {}

}  // namespace isomarch
