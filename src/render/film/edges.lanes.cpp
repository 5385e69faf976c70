#include "render/film/edges.lanes.h"

#include <algorithm>
#include <cmath>

ISOMARCH_LANES_BEGIN
namespace {

// A pixel glitters if its samples' mean Sight::glitter is this much.
constexpr double kLeastGlitter = 0.35;
// The standard error of such a pixel, as a fraction of a screen's range, above which it gets the pattern for glitter.
constexpr double kToleratedGlitter = 0.03;
// Glitter of this contrast gets the pattern for glitter at once.
constexpr float kStrongGlitter = 0.3f;
// The first samples miss most glints, so the contrast that they show is multiplied by this.
constexpr float kHiddenGlitter = 4;

// A pixel between its two neighbours along a row or a column.
struct Three {
  Float before, middle, after;
  HWY_INLINE Float step() const { return max(abs(before - middle), abs(after - middle)); }
  HWY_INLINE Float bend() const { return abs(before + after - 2.0f * middle); }
};

HWY_INLINE Three around(const TilePlane& plane, int x, int y, int stride) {
  const float* middle = plane.at(x, y);
  return {load(middle - stride), load(middle), load(middle + stride)};
}

// The square root approximates a screen's gamma. The clamp is above 1 because a value brighter than white still bleeds
// into a pixel that it touches.
HWY_INLINE Three as_seen(const Three& linear) {
  return {sqrt(clamp(linear.before, 0.0f, 4.0f)), sqrt(clamp(linear.middle, 0.0f, 4.0f)),
          sqrt(clamp(linear.after, 0.0f, 4.0f))};
}

HWY_INLINE Mask is_outline(const Tile& tile, int x, int y, int stride) {
  // The reciprocal of the depth is nearly linear across a flat surface.
  const Three nearness = around(tile.nearness, x, y, stride);
  return (nearness.bend() > 0.02f * nearness.middle) | (around(tile.signature, x, y, stride).step() > 1e-4f);
}

// Whether the pixel's ray has hit something that is well in front of what both its neighbours show.
HWY_INLINE Mask stands_alone(const Tile& tile, int x, int y, int stride) {
  const Three nearness = around(tile.nearness, x, y, stride);
  return max(nearness.before, nearness.after) < 0.95f * nearness.middle;
}

HWY_INLINE Float contrast_along(const Tile& tile, int x, int y, int stride) {
  Float contrast = 0.0f;
  for (const TilePlane& channel : tile.color) contrast = max(contrast, as_seen(around(channel, x, y, stride)).step());
  return contrast;
}

// Glitter is a matter of chance, so a pixel between two that have it is as likely to.
HWY_INLINE Float glitter_along(const Tile& tile, int x, int y, int stride) {
  const Three glitter = around(tile.glitter, x, y, stride);
  const Float likely = max(glitter.middle, min(glitter.before, glitter.after));
  return any(likely > 0.0f) ? square(likely) * contrast_along(tile, x, y, stride) : Float(0.0f);
}

HWY_INLINE Float strength_along(const Tile& tile, int x, int y, int stride, Mask outline) {
  const Float kink = as_seen(around(tile.shading, x, y, stride)).bend();
  if (!any(outline | (kink > 0.005f))) return 0.0f;
  const Float contrast = contrast_along(tile, x, y, stride);
  // A kink (a large second difference) in the shading is more often a narrow ramp than a jump, and one sample of a ramp
  // is nearly right.
  return select(outline, contrast, min(0.5f * kink, contrast));
}

}  // namespace

Float glitter_strength(const Tile& tile, int x, int y) {
  const Float strength = max(glitter_along(tile, x, y, 1), glitter_along(tile, x, y, TilePlane::kStride));
  return select(strength > kStrongGlitter, kGlittering, min(kHiddenGlitter * strength, kStrongGlitter));
}

Float edge_strength(const Tile& tile, int x, int y) {
  const Mask grazing = load(tile.grazing.at(x, y)) > 0.0f;
  const Mask across = is_outline(tile, x, y, 1);
  const Mask down = is_outline(tile, x, y, TilePlane::kStride);
  const Float seen = max(strength_along(tile, x, y, 1, across | grazing),
                         strength_along(tile, x, y, TilePlane::kStride, down | grazing));
  // A ray that grazed something which no neighbour shows, or only one that stands alone, has found a thin feature.
  Mask missed = grazing & !(across | down);
  if (any(grazing & (across ^ down))) {
    const Mask above_or_below = stands_alone(tile, x, y - 1, 1) | stands_alone(tile, x, y + 1, 1);
    const Mask beside =
        stands_alone(tile, x - 1, y, TilePlane::kStride) | stands_alone(tile, x + 1, y, TilePlane::kStride);
    missed |= grazing & ((above_or_below & !across) | (beside & !down));
  }
  const Mask hit = (seen > 0.0f) & (stands_alone(tile, x, y, 1) | stands_alone(tile, x, y, TilePlane::kStride));
  const Float glitter = glitter_strength(tile, x, y);
  // A fractal is thin features all over, which average out as a texture does.
  const Mask rough = load(tile.rough.at(x, y)) > 0.0f;
  const Float thin = select(rough, select(missed, 1.0f, seen), kThinFeature);
  return max(select(missed | hit, thin, seen), glitter);
}

bool still_glitters(const GlitterSum& sum, int samples) {
  if (sum.glitter < kLeastGlitter * samples) return false;
  const double mean = sum.light / samples;
  const double error = std::sqrt(std::max(sum.squares / samples - mean * mean, 0.0) / samples);
  const auto seen = [](double linear) { return std::sqrt(std::clamp(linear, 0.0, 4.0)); };
  return seen(mean + 0.5 * error) - seen(mean - 0.5 * error) > kToleratedGlitter;
}

ISOMARCH_LANES_END
