#include "render/film/convergence.lanes.h"

#include <algorithm>

ISOMARCH_LANES_BEGIN
namespace {

// The acceptable error, as a fraction of the range from black to white.
constexpr float kTolerance = 0.004f;
// The radii of the windows in which all noise counts, and in which only outliers do.
constexpr int kNearRadius = 2;
constexpr int kWideRadius = 16;
// A pixel is an outlier by as much as its variance exceeds this many times that of its eight neighbours together.
constexpr float kOutlierRatio = 2;

// One number for each pixel of a tile, with zeros around them for the widest window.
class PaddedPlane {
 public:
  float* at(int x, int y) { return &values_[(y + kWideRadius) * kStride + x + kWideRadius]; }
  const float* at(int x, int y) const { return &values_[(y + kWideRadius) * kStride + x + kWideRadius]; }

 private:
  static constexpr size_t kStride = kTileSize + 2 * kWideRadius;
  std::vector<float> values_ = std::vector<float>(kStride * kStride);
};

template <class Formula>
PaddedPlane plane_of(const Formula& formula) {
  PaddedPlane plane;
  for (int y = 0; y < kTileSize; y++) {
    for (int x = 0; x < kTileSize; x += kLanes) store(formula(x, y), plane.at(x, y));
  }
  return plane;
}

// The sum over the square window around each pixel, without the pixel itself.
PaddedPlane sum_of_others(const PaddedPlane& plane, int radius) {
  const auto either_side = [&](const PaddedPlane& from, int x, int y, Pixel step) HWY_ATTR {
    Float sum = 0.0f;
    for (int i = 1; i <= radius; i++) {
      sum += load(from.at(x - i * step.x, y - i * step.y)) + load(from.at(x + i * step.x, y + i * step.y));
    }
    return sum;
  };
  const PaddedPlane beside = plane_of([&](int x, int y) HWY_ATTR { return either_side(plane, x, y, {1, 0}); });
  const PaddedPlane rows =
      plane_of([&](int x, int y) HWY_ATTR { return load(beside.at(x, y)) + load(plane.at(x, y)); });
  return plane_of([&](int x, int y) HWY_ATTR { return load(beside.at(x, y)) + either_side(rows, x, y, {0, 1}); });
}

// How many other pixels lie in each pixel's window.
HWY_INLINE Float others_within(int radius, const Rectangle& place, int x, int y) {
  const auto span = [&](Int at, int size) HWY_ATTR { return min(at + radius + 1, size) - max(at - radius, 0); };
  return to_float(span(lane_index() + x, place.width) * span(y, place.height) - 1);
}

// The square root approximates a screen's gamma.
glm::dvec4 as_seen(const dvec3& color, double alpha, int samples) {
  return {glm::sqrt(glm::clamp(color / static_cast<double>(samples), 0.0, 1.5) + 0.002), alpha / samples};
}

// The variance of one sample as it is seen, from how the last round differs from all those before it.
float variance_of(const PixelSum& before, int samples_before, const PixelSum& after, int samples) {
  const int added = samples - samples_before;
  const glm::dvec4 difference = as_seen(after.color - before.color, after.alpha - before.alpha, added) -
                                as_seen(before.color, before.alpha, samples_before);
  return static_cast<float>(glm::dot(difference, difference) / 3 * added * samples_before / samples);
}

}  // namespace

std::vector<Pixel> retire_settled(Tile& tile, std::span<const PixelSum> before, int samples_before, int samples) {
  const Rectangle& place = tile.place;
  // A pixel that has stopped keeps its variance, and so goes on telling its neighbours what it found.
  tile.variances.resize(tile.sums.size());
  for (const Pixel& pixel : tile.active) {
    const size_t at = tile.index_of(pixel);
    tile.variances[at] = variance_of(before[at], samples_before, tile.sums[at], samples);
  }
  PaddedPlane variance;
  for (int y = 0; y < place.height; y++) {
    std::copy_n(&tile.variances[tile.index_of({0, y})], place.width, variance.at(0, y));
  }

  const PaddedPlane adjacent = sum_of_others(variance, 1);
  const PaddedPlane outliers = plane_of([&](int x, int y) HWY_ATTR {
    return max(load(variance.at(x, y)) - kOutlierRatio * load(adjacent.at(x, y)), 0.0f);
  });
  const PaddedPlane near = sum_of_others(variance, kNearRadius);
  const PaddedPlane wide = sum_of_others(outliers, kWideRadius);
  const float acceptable = kTolerance * kTolerance * static_cast<float>(samples);
  const PaddedPlane noisy = plane_of([&](int x, int y) HWY_ATTR {
    return select((load(near.at(x, y)) < acceptable * others_within(kNearRadius, place, x, y)) &
                      (load(wide.at(x, y)) < acceptable * others_within(kWideRadius, place, x, y)),
                  Float(0.0f), 1.0f);
  });

  std::vector<Pixel> settled;
  std::erase_if(tile.active, [&](const Pixel& pixel) {
    const bool stops = *noisy.at(pixel.x, pixel.y) == 0;
    if (stops) settled.push_back(pixel);
    return stops;
  });
  return settled;
}

ISOMARCH_LANES_END
