// The built-in denoiser. It estimates each pixel's variance, sets aside the peaks that would smear, and runs passes of
// regression with ever wider gaps between their taps (the "a trous" scheme of Dammertz et al. 2010).
#include "post/denoise/guided_filter.h"

#include <array>
#include <utility>

#include "math/elementary.lanes.h"
#include "post/denoise/denoise.h"
#include "post/denoise/regression.lanes.h"

ISOMARCH_LANES_BEGIN
namespace {

constexpr std::array<RegressionPass, 4> kPasses{{{1, 1.35f}, {2, 1}, {4, 0.6f}, {8, 0.5f}}};

// A peak is light above both kLeastPeak and kPeakRatio times the geometric mean of the pixels within kNearRadius.
constexpr int kNearRadius = 2;
constexpr float kLeastPeak = 1.35f;
constexpr float kPeakRatio = 3;
// Between these numbers of fireflies within kWideRadius, they go from being strays to being what lights the surface.
constexpr int kWideRadius = 12;
constexpr float kFewFireflies = 6;
constexpr float kManyFireflies = 18;
// Sums of squares overflow far above this.
constexpr float kBrightest = 1e12f;

static_assert(kGuidedFilterReach == kNearRadius + kWideRadius + kPasses[0].reach() + kPasses[1].reach() +
                                        kPasses[2].reach() + kPasses[3].reach());

// A pixel with one sample has no spread, so half the mean squared difference from its neighbours stands in.
Plane sample_variance(const PlaneGrid& grid, const std::vector<Plane>& color, const Plane& recorded) {
  return grid.plane_of([&](int x, int y) HWY_ATTR {
    const Float variance = grid.read(recorded, x, y);
    const Mask unknown = variance == NoiseLayer::kUnknown;
    Float sum = 0.0f;
    for (int i = 0; i < 9 && any(unknown); i++) {
      for (const Plane& plane : color) {
        sum += square(grid.read(plane, x + i % 3 - 1, y + i / 3 - 1) - grid.read(plane, x, y));
      }
    }
    return select(unknown, sum * (0.5f / 8), min(variance, kBrightest * kBrightest));
  });
}

// Stratified samples leave less error than their spread suggests. This scales the variance down by the ratio that the
// halves show nearby (Rousselle et al. 2012). It stops at what the pixel's own halves show, since a rare path gains
// nothing from being stratified.
void allow_for_stratification(const PlaneGrid& grid, const Layer& noise, Plane& variance) {
  const auto mean_where_noisy = [&](const auto& value) HWY_ATTR {
    const Plane values = grid.plane_of([&](int x, int y) HWY_ATTR {
      const Float spread = grid.read(noise.planes[NoiseLayer::kVariance], x, y);
      return select(spread > 1e-20f, value(x, y, max(spread, 1e-20f)), 0.0f);
    });
    return grid.box_mean(values, kNearRadius);
  };
  const Plane ratio = mean_where_noisy([&](int x, int y, Float spread) HWY_ATTR {
    return grid.read(noise.planes[NoiseLayer::kColorError], x, y) / spread;
  });
  const Plane noisy = mean_where_noisy([](int, int, Float) HWY_ATTR { return Float(1.0f); });
  grid.for_each([&](int x, int y) HWY_ATTR {
    const Float share = grid.read(noisy, x, y);
    const Float scale = select(share > 0.0f, min(grid.read(ratio, x, y) / max(share, 1e-6f), 1.0f), 1.0f);
    const Float spread = grid.read(variance, x, y);
    const Float own = min(grid.read(noise.planes[NoiseLayer::kColorError], x, y), spread);
    grid.write(max(spread * scale, own), variance, x, y);
  });
}

// A peak far above white would be smeared into a blot, so it is cut off. One that several samples agree on is a
// highlight, and is returned, to be put back afterwards. One that comes from a single sample is a firefly, and is
// dropped. But where fireflies are common they carry real light, and all is left for the filter to spread.
std::vector<Plane> cut_peaks(const PlaneGrid& grid, const Layer& noise, NoisyColor& picture) {
  const auto color_at = [&](int x, int y) HWY_ATTR { return grid.read(picture.color, 0, x, y); };
  const Plane level = grid.box_mean(
      grid.plane_of([&](int x, int y) HWY_ATTR { return log(max(largest(color_at(x, y)), 0.1f)); }), kNearRadius);
  // The share of each pixel's light that is its peak.
  const Plane peak = grid.plane_of([&](int x, int y) HWY_ATTR {
    const Float ceiling = max(kPeakRatio * exp(grid.read(level, x, y)), kLeastPeak);
    return 1.0f - min(ceiling / max(largest(color_at(x, y)), kLeastPeak), 1.0f);
  });
  // When k samples carry a pixel's light, its variance is about 1 / k of its square.
  const Plane firefly = grid.plane_of([&](int x, int y) HWY_ATTR {
    const Vec3 color = color_at(x, y);
    const Float relative = grid.read(picture.variance, x, y) / max(dot(color, color), 1.0f);
    const Mask single = grid.read(noise.planes[NoiseLayer::kVariance], x, y) == NoiseLayer::kUnknown;
    const Float doubt = smoothstep(0.3f, 0.7f, select(single, 2.0f * relative, relative));
    return select(grid.read(peak, x, y) > 0.0f, doubt, 0.0f);
  });
  const Plane density = grid.box_mean(firefly, kWideRadius);

  std::vector<Plane> highlights(3, grid.blank());
  grid.for_each([&](int x, int y) HWY_ATTR {
    constexpr float kWindow = (2 * kWideRadius + 1) * (2 * kWideRadius + 1);
    const Float common = smoothstep(kFewFireflies, kManyFireflies, grid.read(density, x, y) * kWindow);
    const Float cut = grid.read(peak, x, y) * (1.0f - common);
    for (int c = 0; c < 3; c++) {
      const Float color = grid.read(picture.color[c], x, y);
      grid.write(color * cut * (1.0f - grid.read(firefly, x, y)), highlights[c], x, y);
      grid.write(color * (1.0f - cut), picture.color[c], x, y);
    }
    grid.write(grid.read(picture.variance, x, y) * square(1.0f - cut), picture.variance, x, y);
  });
  return highlights;
}

}  // namespace

void apply_guided_filter(Frame& frame, const Layer& noise) {
  const PlaneGrid grid{frame.width, frame.height};
  NoisyColor picture{std::move(frame.color), {}};
  grid.for_each([&](int x, int y) HWY_ATTR {
    for (Plane& plane : picture.color) grid.write(clamp(grid.read(plane, x, y), -kBrightest, kBrightest), plane, x, y);
  });
  picture.variance = sample_variance(grid, picture.color, noise.planes[NoiseLayer::kVariance]);
  const std::vector<Plane> highlights = cut_peaks(grid, noise, picture);
  allow_for_stratification(grid, noise, picture.variance);

  const Guides guides{noise.planes, grid.box_mean(noise.planes[NoiseLayer::kAlbedoError], 1),
                      grid.box_mean(noise.planes[NoiseLayer::kNormalError], 1)};
  for (const RegressionPass& pass : kPasses) picture = regress(grid, picture, guides, pass);

  frame.color = std::move(picture.color);
  grid.for_each([&](int x, int y) HWY_ATTR {
    for (int c = 0; c < 3; c++) {
      grid.write(grid.read(frame.color[c], x, y) + grid.read(highlights[c], x, y), frame.color[c], x, y);
    }
  });
}

ISOMARCH_LANES_END
