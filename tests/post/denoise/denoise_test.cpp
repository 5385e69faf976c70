#include "post/denoise/denoise.h"

#include <cmath>

#include "each_isa.h"
#include "post/frames.h"

namespace isomarch {
namespace {

ISOMARCH_SUITE_ON_EACH_ISA(Denoise);

// A fine checker, whose right half is in a shadow that no guide shows.
float albedo(int x, int y) { return (x + y) % 2 == 0 ? 0.8f : 0.4f; }
float truth(int x, int y) { return albedo(x, y) * (x < 24 ? 1 : 0.2f); }

// Each colour is off by up to half of `noise` times itself.
Frame noisy_frame(const Rectangle& area, float noise, int channels = 3) {
  const auto color = [&](int x, int y, int c) {
    return c == 3 ? 1 : truth(x, y) * (1 + noise * (speckle(x, y, c) - 0.5f));
  };
  const auto layer = [&](int x, int y, int plane) {
    if (plane < NoiseLayer::kNormal) return albedo(x, y);
    const bool is_variance = plane == NoiseLayer::kVariance || plane == NoiseLayer::kColorError;
    return is_variance ? 3 * std::pow(noise * truth(x, y), 2.0f) / 12 : 0;
  };
  return {area.width,
          area.height,
          planes_over(area, channels, color),
          {{std::string(NoiseLayer::kName), planes_over(area, NoiseLayer::kPlanes, layer)}}};
}

Frame denoised(Frame frame, Isa isa) {
  denoise(Denoiser::built_in, frame, isa);
  return frame;
}

double error_of(const Frame& frame) {
  double sum = 0;
  for (int y = 0; y < frame.height; y++) {
    for (int x = 0; x < frame.width; x++) sum += std::pow(frame.color[0][frame.index(x, y)] - truth(x, y), 2);
  }
  return std::sqrt(sum / (frame.width * frame.height));
}

TEST_P(Denoise, RemovesNoiseAndKeepsTexturesShadowsAndAlpha) {
  const Frame noisy = noisy_frame({0, 0, 45, 30}, 0.5f, 4);
  const Frame clean = denoised(noisy, GetParam());
  EXPECT_LT(error_of(clean), error_of(noisy) / 4);
  EXPECT_NEAR(total(clean.color[0]) / total(noisy.color[0]), 1, 0.01);
  EXPECT_EQ(clean.color[3], noisy.color[3]);
}

TEST_P(Denoise, LeavesAPictureWithNoNoise) {
  const Frame exact = noisy_frame({0, 0, 45, 9}, 0);
  EXPECT_EQ(denoised(exact, GetParam()).color, exact.color);
}

TEST_P(Denoise, KeepsAHighlightAndDropsAFirefly) {
  for (const float samples_that_saw_it : {1.0f, 8.0f}) {
    Frame frame = noisy_frame({0, 0, 20, 20}, 0.2f);
    const size_t middle = frame.index(10, 10);
    for (Plane& plane : frame.color) plane[middle] = 100;
    for (const int plane : {NoiseLayer::kVariance, NoiseLayer::kColorError}) {
      frame.layers[0].planes[plane][middle] = 3e4f / samples_that_saw_it;
    }
    const Plane red = denoised(frame, GetParam()).color[0];
    EXPECT_NEAR(red[middle], samples_that_saw_it > 1 ? 100 : truth(10, 10), samples_that_saw_it > 1 ? 2 : 0.1);
    EXPECT_NEAR(red[middle + 1], truth(11, 10), 0.1);
  }
}

TEST_P(Denoise, StaysFiniteOnHugeLightAndTinyFrames) {
  for (const int side : {1, 2, 7}) {
    for (const float variance : {NoiseLayer::kUnknown, 1e30f}) {
      Frame frame = noisy_frame({0, 0, side, side}, 1);
      frame.color[0][0] = 1e30f;
      frame.layers[0].planes[NoiseLayer::kVariance][0] = variance;
      EXPECT_TRUE(std::isfinite(total(denoised(frame, GetParam()).color[0])));
    }
  }
}

TEST_P(Denoise, FiltersARegionAsTheWholePicture) {
  const Rectangle whole{0, 0, 140, is_thorough(GetParam()) ? 120 : 12};
  const Rectangle region{59, whole.height / 2, 13, 3};
  const Rectangle area = with_denoise_margin(Denoiser::built_in, region, whole.width, whole.height);
  EXPECT_LT(area.width, whole.width);
  expect_same_in(region, denoised(noisy_frame(whole, 1), GetParam()), denoised(noisy_frame(area, 1), GetParam()), area);
}

}  // namespace
}  // namespace isomarch
