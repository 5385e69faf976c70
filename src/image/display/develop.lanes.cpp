#include <algorithm>
#include <bit>
#include <cstring>

#include "image/display/develop_kernels.h"
#include "image/display/srgb.lanes.h"
#include "image/display/tonemap.lanes.h"
#include "math/hash.lanes.h"

ISOMARCH_LANES_BEGIN
namespace {

// Beyond this, squares overflow.
constexpr float kLargestValue = 1e18f;

struct Pixels {
  Vec3 color;
  Float alpha;
};

// Loads `count` values of a plane, with NaNs replaced by 0. Returns `absent` if there is no such plane.
HWY_INLINE Float load_plane(const PixelRun& run, size_t plane, size_t first, int count, float absent) {
  if (plane >= run.planes.size()) return absent;
  const float* from = &run.planes[plane][first];
  float padded[kLanes];
  if (count < kLanes) {
    std::fill(std::copy_n(from, count, padded), padded + kLanes, 0.0f);
    from = padded;
  }
  const Float value = load(from);
  // NOLINTNEXTLINE(misc-redundant-expression)
  return select(value == value, clamp(value, -kLargestValue, kLargestValue), 0.0f);
}

template <class Sample>
HWY_INLINE Int quantized(Float value) {
  return to_int(fma(saturate(value), static_cast<float>(kFullSample<Sample>), 0.5f));
}

// Samples are packed into 32-bit lanes, the first in the lowest bits.
static_assert(std::endian::native == std::endian::little);

HWY_INLINE void store_pixels(const Pixels& pixels, uint8_t* to) {
  const Int packed = quantized<uint8_t>(pixels.color.x) | quantized<uint8_t>(pixels.color.y) << 8 |
                     quantized<uint8_t>(pixels.color.z) << 16 | quantized<uint8_t>(pixels.alpha) << 24;
  int32_t words[kLanes];
  store(packed, words);
  std::memcpy(to, words, sizeof words);
}

HWY_INLINE void store_pixels(const Pixels& pixels, uint16_t* to) {
  const Int red_green = quantized<uint16_t>(pixels.color.x) | quantized<uint16_t>(pixels.color.y) << 16;
  const Int blue_alpha = quantized<uint16_t>(pixels.color.z) | quantized<uint16_t>(pixels.alpha) << 16;
  int32_t words[2 * kLanes];
  hn::StoreInterleaved2(red_green.raw, blue_alpha.raw, IntTag(), words);
  std::memcpy(to, words, sizeof words);
}

// Maps each pixel through `show`, and stores it in the image as integers. `show` also gets the index of the first
// pixel, and gives values in 0..1.
template <class Show>
void develop_run(const PixelRun& run, Image& image, const Show& show) {
  for (size_t first = run.begin; first < run.end; first += kLanes) {
    const int count = static_cast<int>(std::min<size_t>(kLanes, run.end - first));
    const Pixels shown = show(Pixels{{load_plane(run, 0, first, count, 0), load_plane(run, 1, first, count, 0),
                                      load_plane(run, 2, first, count, 0)},
                                     load_plane(run, 3, first, count, 1)},
                              first);
    const auto store_in = [&]<class Sample>(std::vector<Sample>& samples) HWY_ATTR {
      Sample* to = &samples[first * Image::kChannels];
      if (count == kLanes) return store_pixels(shown, to);
      Sample padded[kLanes * Image::kChannels];
      store_pixels(shown, padded);
      std::copy_n(padded, count * Image::kChannels, to);
    };
    if (auto* bytes = std::get_if<Image::Bytes>(&image.samples)) {
      store_in(*bytes);
    } else {
      store_in(std::get<Image::Words>(image.samples));
    }
  }
}

// What to add to the pixels from `first` on before they are rounded: less than half of an 8-bit level either way. The
// pattern is the R2 sequence (Roberts 2018), whose values are spread evenly over any short run of pixels.
HWY_INLINE Float dither_offset(const Dither& dither, size_t first, int width) {
  const Int along = lane_index() + static_cast<int>(first % width);
  const Int rows_on = to_int((to_float(along) + 0.5f) / static_cast<float>(width));
  const Int x = along - rows_on * width + dither.x;
  const Int y = rows_on + (static_cast<int>(first / width) + dither.y);
  // The factors are 2^32 over the plastic number and over its square. The margin keeps exact levels as they are.
  return (unit_float(x * 0xc13fa9a9U + y * 0x91e10da5U) - 0.5f) * (0.98f / 255);
}

// Neighbouring indices are a golden angle apart in hue. A negative one is black.
Vec3 object_color(Float index) {
  const Float hue = fract(index * 0.618034f) * (2 * kPi);
  const Vec3 wheel(cos(hue), cos(hue - 2 * kPi / 3), cos(hue + 2 * kPi / 3));
  return select(index >= 0.0f, fma(wheel, 0.35f, Vec3(0.6f)), Vec3(0.0f));
}

// Maps all real numbers into 0..1, taking 0 to 1/2 and 1 to 3/4.
HWY_INLINE Float signed_ramp(Float x) { return fma(x / (1.0f + abs(x)), 0.5f, 0.5f); }

Vec3 shown_value(const Vec3& value, LayerKind kind, const ViewScale& scale) {
  constexpr float kFootprintStops = 16;  // black is this many stops (halvings) below the view's distance
  constexpr float kStepStops = 10;       // white is 1023 steps
  constexpr float kMotionPixels = 8;
  const Float relative = clamp(value.x / scale.distance, 0.0f, kLargestValue);
  switch (kind) {
    case LayerKind::depth: return Vec3(reinhard(relative));
    case LayerKind::normal: return select(dot(value, value) > 0.0f, fma(value, 0.5f, Vec3(0.5f)), Vec3(0.0f));
    case LayerKind::albedo: return srgb_from_linear(value);
    case LayerKind::position: {
      const Vec3 offset = max(min((value - scale.target) * (4 / scale.distance), kLargestValue), -kLargestValue);
      const Vec3 shown(signed_ramp(offset.x), signed_ramp(offset.y), signed_ramp(offset.z));
      return select(largest(abs(value)) > 0.0f, shown, Vec3(0.0f));
    }
    case LayerKind::object: return object_color(value.x);
    case LayerKind::footprint: return Vec3(fma(log2(relative), 1 / kFootprintStops, 1.0f));
    case LayerKind::steps: return Vec3(log2(1.0f + value.x) * (1 / kStepStops));
    case LayerKind::motion: return {signed_ramp(value.x / kMotionPixels), signed_ramp(value.y / kMotionPixels), 0.5f};
  }
  return value;
}

}  // namespace

void develop_colors(const PixelRun& run, Tonemap tonemap, std::optional<Dither> dither, Image& image) {
  develop_run(run, image, [&](const Pixels& pixels, size_t first) HWY_ATTR {
    Vec3 color = max(pixels.color, 0.0f);
    if (image.has_alpha) color = min(color * select(pixels.alpha > 1e-9f, 1.0f / pixels.alpha, 0.0f), kLargestValue);
    color = srgb_from_linear(tone_mapped(color, tonemap));
    if (dither) color += Vec3(dither_offset(*dither, first, image.width));
    return Pixels{color, pixels.alpha};
  });
}

void develop_values(const PixelRun& run, LayerKind kind, const ViewScale& scale, Image& image) {
  develop_run(run, image, [&](const Pixels& pixels, size_t /*first*/) HWY_ATTR {
    return Pixels{shown_value(pixels.color, kind, scale), 1.0f};
  });
}

ISOMARCH_LANES_END
