#include "image/compare/compare.h"

#include "each_isa.h"
#include "image/compare/tolerance.h"
#include "image/display/develop.h"
#include "image/pictures.h"
#include "math/color.h"

namespace isomarch::picture_tests {
namespace {

template <class Sample = uint8_t>
Image flat(int width, int height, std::array<Sample, 4> color) {
  std::vector<Sample> samples;
  for (int i = 0; i < width * height; i++) samples.insert(samples.end(), color.begin(), color.end());
  return {width, height, samples, color[3] != kFullSample<Sample>};
}

// FLIP as the paper states it: whole two-dimensional kernels, YCxCz, and double precision.
namespace paper {

constexpr double kPi = std::numbers::pi;
constexpr double kPixelsPerDegree = 67.0206;
const dmat3 kXyzFromRgb(0.4123866, 0.2126368, 0.0193306, 0.3575915, 0.7151830, 0.1191972, 0.1804505, 0.0721802,
                        0.9503726);
const dvec3 kWhite = kXyzFromRgb * dvec3(1);

dvec3 ycxcz(const Image& image, int x, int y) {
  const Pixel pixel = pixel_at(image, std::clamp(x, 0, image.width - 1), std::clamp(y, 0, image.height - 1));
  const dvec3 rgb(linear_from_srgb(pixel[0] / 255), linear_from_srgb(pixel[1] / 255), linear_from_srgb(pixel[2] / 255));
  const dvec3 xyz = kXyzFromRgb * rgb / kWhite;
  return {116 * xyz.y - 16, 500 * (xyz.x - xyz.y), 200 * (xyz.y - xyz.z)};
}

dvec3 hunt_lab(const dvec3& rgb) {
  dvec3 f = kXyzFromRgb * rgb / kWhite;
  for (int i = 0; i < 3; i++) f[i] = f[i] > 216 / 24389.0 ? std::cbrt(f[i]) : f[i] * 841 / 108 + 4 / 29.0;
  const double lightness = 116 * f.y - 16;
  return {lightness, 0.01 * lightness * 500 * (f.x - f.y), 0.01 * lightness * 200 * (f.y - f.z)};
}

double hyab(const dvec3& a, const dvec3& b) { return std::abs(a.x - b.x) + std::hypot(a.y - b.y, a.z - b.z); }

dvec3 filtered_color(const Image& image, int x, int y) {
  dvec3 sum(0), total(0);
  for (int j = -10; j <= 10; j++) {
    for (int i = -10; i <= 10; i++) {
      const double degrees = std::hypot(i, j) / kPixelsPerDegree;
      const auto g = [&](double a, double b) {
        return a * std::sqrt(kPi / b) * std::exp(-std::pow(kPi * degrees, 2) / b);
      };
      const dvec3 weight(g(1, 0.0047), g(1, 0.0053), g(34.1, 0.04) + g(13.5, 0.025));
      sum += weight * ycxcz(image, x + i, y + j);
      total += weight;
    }
  }
  const dvec3 mean = sum / total;
  const double luminance = (mean.x + 16) / 116;
  const dvec3 xyz = dvec3(luminance + mean.y / 500, luminance, luminance - mean.z / 200) * kWhite;
  return hunt_lab(glm::clamp(glm::inverse(kXyzFromRgb) * xyz, 0.0, 1.0));
}

double feature(const Image& image, int x, int y, bool is_point) {
  const double variance = std::pow(0.041 * kPixelsPerDegree, 2);
  dvec2 sums[2] = {dvec2(0), dvec2(0)};  // under the positive weights, and the negative
  double totals[2] = {};
  for (int j = -9; j <= 9; j++) {
    for (int i = -9; i <= 9; i++) {
      const double weight = (is_point ? i * i / variance - 1 : -i) * std::exp(-(i * i + j * j) / (2 * variance));
      sums[weight < 0] += weight * (dvec2(ycxcz(image, x + i, y + j).x, ycxcz(image, x + j, y + i).x) + 16.0) / 116.0;
      totals[weight < 0] += std::abs(weight);
    }
  }
  return glm::length(sums[0] / totals[0] + sums[1] / totals[1]);
}

double flip(const Image& a, const Image& b, int x, int y) {
  const double most = std::pow(hyab(hunt_lab({0, 1, 0}), hunt_lab({0, 0, 1})), 0.7);
  const double distance = std::pow(hyab(filtered_color(a, x, y), filtered_color(b, x, y)), 0.7);
  const double color =
      distance < 0.4 * most ? 0.95 * distance / (0.4 * most) : 0.95 + 0.05 * (distance - 0.4 * most) / (0.6 * most);
  const double change = std::max(std::abs(feature(a, x, y, false) - feature(b, x, y, false)),
                                 std::abs(feature(a, x, y, true) - feature(b, x, y, true)));
  return std::pow(color, 1 - std::sqrt(change / std::sqrt(2)));
}

}  // namespace paper

ISOMARCH_SUITE_ON_EACH_ISA(Compare);

TEST_P(Compare, FlipFollowsThePaperAtEdgesAndAcrossTiles) {
  Frame frame = noisy_frame(140, 135);
  const Image a = develop(frame, Tonemap::clamp);
  std::rotate(frame.color[0].begin(), frame.color[0].begin() + 1, frame.color[0].end());
  for (int i = 0; i < 140 * 135; i++) frame.color[1 + i / 5 % 2][i] *= i % 140 < 70 ? 0.05f : 0.9f;
  const Image b = develop(frame, Tonemap::clamp);
  const Comparison comparison = compare(a, b, GetParam());
  for (const int y : {0, 46, 70, 127, 128, 134}) {
    for (const int x : {0, 69, 127, 128, 139}) {
      EXPECT_NEAR(comparison.flip_map[frame.index(x, y)], paper::flip(a, b, x, y), 3e-4) << x << ", " << y;
    }
  }
  EXPECT_EQ(compare(b, a, GetParam()).flip, comparison.flip);
}

TEST_P(Compare, FlipSpansZeroToOne) {
  const Image green = flat(3, 2, {0, 255, 0, 255});
  EXPECT_NEAR(compare(green, flat(3, 2, {0, 0, 255, 255}), GetParam()).flip, 1, 1e-5);
  const Comparison same = compare(green, flat<uint16_t>(3, 2, {0, 65535, 0, 65535}), GetParam());
  EXPECT_EQ(same.flip, 0);
  EXPECT_EQ(same.max_error, 0);
  EXPECT_EQ(same.psnr, INFINITY);
}

TEST_P(Compare, ErrorsAreOfTheStoredSamples) {
  const Comparison bytes = compare(flat(131, 7, {100, 100, 100, 255}), flat(131, 7, {151, 100, 100, 255}), GetParam());
  EXPECT_NEAR(bytes.max_error, 0.2, 1e-6);
  EXPECT_NEAR(bytes.mean_error, 0.2 / 3, 1e-6);
  EXPECT_NEAR(bytes.psnr, 10 * std::log10(3 / 0.04), 1e-4);
  EXPECT_NEAR(bytes.flip_patch, bytes.flip, 1e-5);
  EXPECT_EQ(compare(flat<float>(1, 1, {5, 0, 0, 1}), flat<float>(1, 1, {2, 0, 0, 1}), GetParam()).max_error, 3);
  EXPECT_LT(compare(flat<float>(1, 1, {0.5f, 7, 0, 1}), flat(1, 1, {188, 255, 0, 255}), GetParam()).max_error,
            0.5 / 255);
  EXPECT_TRUE(std::isfinite(
      compare(flat<float>(200, 1, {3e38f, 0, 0, 1}), flat<float>(200, 1, {-3e38f, 0, 0, 1}), GetParam()).psnr));
}

TEST_P(Compare, AlphaCountsButHiddenColorsDoNot) {
  const Image clear = flat(2, 2, {0, 0, 0, 0});
  const Comparison hidden = compare(clear, flat(2, 2, {255, 9, 0, 0}), GetParam());
  EXPECT_EQ(hidden.max_error, 0);
  EXPECT_EQ(hidden.flip, 0);
  const Comparison covered = compare(clear, flat(2, 2, {0, 0, 0, 255}), GetParam());
  EXPECT_EQ(covered.mean_error, 0.25);
  EXPECT_GT(covered.flip, 0.5);
}

TEST_P(Compare, ASmallChangeFailsWhereverItIsAndHoweverLargeThePicture) {
  const Image plain = flat(300, 200, {128, 128, 128, 255});
  for (const auto& [left, top] : {std::pair{0, 0}, {127, 127}, {297, 197}}) {
    Image marked = plain;
    for (int i = 0; i < 9; i++) std::get<Image::Bytes>(marked.samples)[marked.index(left + i % 3, top + i / 3)] = 255;
    const Comparison comparison = compare(plain, marked, GetParam());
    EXPECT_THAT(broken_limits(comparison, {}), testing::StartsWith("flip_patch "));
    const Frame heat = heat_map(comparison, top, 1);
    EXPECT_GT(heat.color[0][left], 0.3);
    EXPECT_EQ(heat.color[0][60], 0);
  }
}

TEST(Tolerance, GivenLimitsReplaceTheDefaultOnes) {
  const Comparison comparison{.max_error = 0.5, .psnr = 20, .flip = 0.3};
  EXPECT_EQ(broken_limits(comparison, {{kMeasures[0], 0.5}, {kMeasures[2], 20}}), "");
  EXPECT_EQ(broken_limits(comparison, {{kMeasures[0], 0.25}, {kMeasures[2], 30}}),
            "max_error 0.5 is above 0.25; psnr 20 is below 30");
}

}  // namespace
}  // namespace isomarch::picture_tests
