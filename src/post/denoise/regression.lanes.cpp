#include "post/denoise/regression.lanes.h"

#include "math/elementary.lanes.h"
#include "post/denoise/denoise.h"

ISOMARCH_LANES_BEGIN
namespace {

constexpr int kRadius = RegressionPass::kRadius;
constexpr int kTaps = (2 * kRadius + 1) * (2 * kRadius + 1);
constexpr int kPatchRadius = RegressionPass::kPatchRadius;
constexpr int kPatchPixels = (2 * kPatchRadius + 1) * (2 * kPatchRadius + 1);

// The features are a constant, two of position, three of albedo and three of the normal.
constexpr int kFeatures = 9;
// Ridge regression: the fit ignores a feature whose variance over the window is much less than this, plus kGuideNoise
// times the variance of its noise.
constexpr float kPositionRidge = 0.2f;
constexpr float kAlbedoRidge = 1e-4f;
constexpr float kNormalRidge = 0.01f;
constexpr float kGuideNoise = 4;
// The squared differences in the guides at which a neighbour's weight falls to 1 / e.
constexpr float kAlbedoSpread = 1;
constexpr float kNormalSpread = 2;
// The least share of a patch's distance that its middle pixel has, so that a lone detail is not outvoted.
constexpr float kMiddleShare = 0.2f;
// From this stride on, a tap's variance excuses it only up to so many times the pixel's own. Otherwise a noisy
// highlight would leave a grid of faint copies on the clean surface around it.
constexpr int kWideStride = 4;
constexpr float kNoisiestTap = 4;
// A pass leaves neighbours with much the same noise, so the next removes less of it than if they were independent.
constexpr float kCorrelation = 2;

// Solves m z = (1, 0, 0, ...) by LDL factorisation. `m` is positive definite, and only its lower triangle is used.
HWY_INLINE void solve_for_constant(Float (&m)[kFeatures][kFeatures], Float (&z)[kFeatures]) {
  for (int i = 0; i < kFeatures; i++) z[i] = i == 0 ? 1.0f : 0.0f;
  for (int pivot = 0; pivot < kFeatures; pivot++) {
    const Float inverse = 1.0f / max(m[pivot][pivot], 1e-6f);
    for (int row = kFeatures - 1; row > pivot; row--) {
      const Float factor = m[row][pivot] * inverse;
      for (int column = pivot + 1; column <= row; column++) m[row][column] -= factor * m[column][pivot];
      z[row] -= factor * z[pivot];
      m[row][pivot] = factor;
    }
    z[pivot] *= inverse;
  }
  for (int row = kFeatures - 1; row > 0; row--) {
    for (int column = 0; column < row; column++) z[column] -= m[row][column] * z[row];
  }
}

// The window around one vector of pixels.
template <int kChannels>
class Window {
 public:
  Window(const PlaneGrid& grid, const NoisyColor& from, const Guides& guides, const RegressionPass& pass, int x, int y)
      : grid_(grid), from_(from), guides_(guides), pass_(pass), x_(x), y_(y), own_guide_(guide_at(x, y)) {
    for (int i = 0; i < kPatchPixels; i++) own_patch_[i] = patch_pixel(x, y, i);
  }

  void fit(NoisyColor& to) const {
    // The normal equations.
    Float weighted[kTaps][kFeatures];
    Float moments[kFeatures][kFeatures];
    for (auto& row : moments) {
      for (Float& moment : row) moment = 0.0f;
    }
    for (int tap = 0; tap < kTaps; tap++) {
      Float features[kFeatures];
      const Float weight = weigh(tap, features);
      for (int row = 0; row < kFeatures; row++) {
        weighted[tap][row] = weight * features[row];
        for (int i = 0; i <= row; i++) moments[row][i] = fma(weighted[tap][row], features[i], moments[row][i]);
      }
    }
    const Float albedo_ridge = fma(own_guide_.albedo_variance, kGuideNoise, kAlbedoRidge);
    const Float normal_ridge = fma(own_guide_.normal_variance, kGuideNoise, kNormalRidge);
    for (int i = 1; i < kFeatures; i++) {
      moments[i][i] += moments[0][0] * (i < 3 ? Float(kPositionRidge) : i < 6 ? albedo_ridge : normal_ridge);
    }
    Float solution[kFeatures];
    solve_for_constant(moments, solution);

    // The pixel's own features are 0, so the fit's value is its constant. That is a weighted sum of the taps, which
    // gives its variance too. Summing differences leaves an even area exactly as it is.
    const Sample& own = own_patch_[kPatchPixels / 2];
    Sample sum = own;
    sum.variance = 0.0f;
    for (int tap = 0; tap < kTaps; tap++) {
      Float weight = 0.0f;
      for (int i = 0; i < kFeatures; i++) weight = fma(weighted[tap][i], solution[i], weight);
      const Sample other = sample_at(x_ + across(tap) * pass_.stride, y_ + down(tap) * pass_.stride);
      for (int c = 0; c < kChannels; c++) sum.color[c] = fma(other.color[c] - own.color[c], weight, sum.color[c]);
      sum.variance = fma(other.variance, square(weight), sum.variance);
    }
    for (int c = 0; c < kChannels; c++) {
      grid_.write(c < 3 ? max(sum.color[c], min(own.color[c], 0.0f)) : saturate(sum.color[c]), to.color[c], x_, y_);
    }
    grid_.write(sum.variance * kCorrelation, to.variance, x_, y_);
  }

 private:
  struct Sample {
    Float color[kChannels];
    Float variance;
  };
  struct Guide {
    Vec3 albedo, normal;
    Float albedo_variance, normal_variance;
  };

  static constexpr int across(int tap) { return tap % (2 * kRadius + 1) - kRadius; }
  static constexpr int down(int tap) { return tap / (2 * kRadius + 1) - kRadius; }

  HWY_INLINE Sample sample_at(int x, int y) const {
    Sample sample;
    for (int c = 0; c < kChannels; c++) sample.color[c] = grid_.read(from_.color[c], x, y);
    sample.variance = grid_.read(from_.variance, x, y);
    return sample;
  }

  HWY_INLINE Sample patch_pixel(int x, int y, int i) const {
    constexpr int kSide = 2 * kPatchRadius + 1;
    return sample_at(x + i % kSide - kPatchRadius, y + i / kSide - kPatchRadius);
  }

  HWY_INLINE Guide guide_at(int x, int y) const {
    return {grid_.read(guides_.planes, NoiseLayer::kAlbedo, x, y),
            grid_.read(guides_.planes, NoiseLayer::kNormal, x, y), grid_.read(guides_.albedo_variance, x, y),
            grid_.read(guides_.normal_variance, x, y)};
  }

  // How much the patch at (x, y) differs from the pixel's own, beyond what their noise explains.
  HWY_INLINE Float patch_distance(int x, int y) const {
    Float sum = 0.0f;
    Float middle = 0.0f;
    const bool is_wide = pass_.stride >= kWideStride;
    for (int i = 0; i < kPatchPixels; i++) {
      const Sample other = patch_pixel(x, y, i);
      const Float noise = own_patch_[i].variance +
                          (is_wide ? min(other.variance, kNoisiestTap * own_patch_[i].variance) : other.variance);
      Float excess = -noise;
      for (int c = 0; c < kChannels; c++) excess += square(other.color[c] - own_patch_[i].color[c]);
      const Float distance = min(excess / fma(noise, pass_.tolerance * pass_.tolerance, 1e-20f), 1e3f);
      sum += distance;
      if (i == kPatchPixels / 2) middle = distance;
    }
    return max(max(sum * (1.0f / kPatchPixels), middle * kMiddleShare), 0.0f);
  }

  // Returns a tap's weight, and finds its features, relative to the pixel's own.
  HWY_INLINE Float weigh(int tap, Float (&features)[kFeatures]) const {
    const int x = x_ + across(tap) * pass_.stride;
    const int y = y_ + down(tap) * pass_.stride;
    const Guide guide = guide_at(x, y);
    const vec2 offset = vec2(across(tap), down(tap)) / float{kRadius};
    const Vec3 albedo = guide.albedo - own_guide_.albedo;
    const Vec3 normal = guide.normal - own_guide_.normal;
    const Float all[] = {1.0f, offset.x, offset.y, albedo.x, albedo.y, albedo.z, normal.x, normal.y, normal.z};
    for (int i = 0; i < kFeatures; i++) features[i] = all[i];

    const Float distance = patch_distance(x, y) + glm::dot(offset, offset) + dot(albedo, albedo) * (1 / kAlbedoSpread) +
                           dot(normal, normal) * (1 / kNormalSpread);
    // Tiny weights are dropped, since arithmetic on denormal numbers is slow.
    constexpr float kFarthest = 12;
    return select(grid_.holds(x, y) & (distance < kFarthest), exp(-min(distance, kFarthest)), 0.0f);
  }

  const PlaneGrid& grid_;
  const NoisyColor& from_;
  const Guides& guides_;
  const RegressionPass& pass_;
  int x_, y_;
  Guide own_guide_;
  Sample own_patch_[kPatchPixels];
};

}  // namespace

NoisyColor regress(const PlaneGrid& grid, const NoisyColor& from, const Guides& guides, const RegressionPass& pass) {
  NoisyColor to{std::vector<Plane>(from.color.size(), grid.blank()), grid.blank()};
  grid.for_each([&](int x, int y) HWY_ATTR {
    if (from.color.size() == 3) {
      Window<3>(grid, from, guides, pass, x, y).fit(to);
    } else {
      Window<4>(grid, from, guides, pass, x, y).fit(to);
    }
  });
  return to;
}

ISOMARCH_LANES_END
