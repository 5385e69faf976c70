// Box filtering from a summed-area table (Crow 1984), across any number of wraps.
#include "texture/image/image_filter.lanes.h"

ISOMARCH_LANES_BEGIN
namespace {

// Along one side, the integral over a box is a weighted sum of the table's entries.
struct Terms {
  static constexpr int kCount = 5;  // two at each end of the box, and the whole side
  int32_t index[kCount][kLanes];
  float weight[kCount][kLanes];
  bool used[kCount];

  void set(int term, Float at, Float by) {
    store(to_int(at), index[term]);
    store(by, weight[term]);
    used[term] = any(by != 0.0f);
  }
};

// Fills in `terms` for a box along one axis. Returns the box's width in texels after its ends have been rounded.
Float box_terms(Float centre, Float width, int texels, Wrap wrap, Terms& terms) {
  constexpr float kMostCopies = 64;  // a wider box has the same mean
  // the box's ends snap to 1/kSteps of a texel, which makes the sums and weights below exact
  constexpr float kSteps = 256;
  const float side = texels;
  const auto snapped = [](Float x) HWY_ATTR { return round(x * kSteps) * (1 / kSteps); };
  const Float half = 0.5f * min(width, kMostCopies * side);
  const Float middle = wrap <= Wrap::mirror ? wrapped(centre, wrap) * side : clamp(centre * side, -half, side + half);
  const Float ends[2] = {snapped(middle - half), snapped(middle + half)};
  Float wholes = 0.0f;
  for (int end = 0; end < 2; end++) {
    Float sign = end == 0 ? -1.0f : 1.0f;
    Float x = ends[end];
    if (wrap <= Wrap::mirror) {
      const Float copy = floor(x / side);
      const Mask reversed = every_lane(wrap == Wrap::mirror) & (fract(0.5f * copy) > 0.0f);
      const Float start = select(reversed, copy + 1.0f, copy);
      wholes += sign * start;
      x = abs(x - start * side);
      sign = select(reversed, -sign, sign);
    }
    // Interpolate between two entries of the table. Beyond a clamped edge, this extrapolates linearly.
    const Float cell = clamp(floor(x), 0.0f, side - 1);
    terms.set(2 * end, cell, sign * (cell + 1.0f - x));
    terms.set(2 * end + 1, cell + 1.0f, sign * (x - cell));
  }
  terms.set(4, side, wholes);
  return ends[1] - ends[0];
}

Float weighted_sum(const double* table, int stride, const Terms& across, const Terms& down) {
  const hn::ScalableTag<double> wide;
  const hn::Rebind<float, decltype(wide)> floats;
  const hn::Rebind<int32_t, decltype(wide)> ints;
  const hn::RebindToSigned<decltype(wide)> longs;
  float result[kLanes];
  for (int lane = 0; lane < kLanes; lane += static_cast<int>(hn::Lanes(wide))) {
    auto sum = hn::Zero(wide);
    for (int j = 0; j < Terms::kCount; j++) {
      if (!down.used[j]) continue;
      const auto row_start = hn::Mul(hn::LoadU(ints, down.index[j] + lane), hn::Set(ints, stride));
      auto row = hn::Zero(wide);
      for (int i = 0; i < Terms::kCount; i++) {
        if (!across.used[i]) continue;
        const auto index = hn::PromoteTo(longs, hn::Add(row_start, hn::LoadU(ints, across.index[i] + lane)));
        row = hn::MulAdd(hn::GatherIndex(wide, table, index),
                         hn::PromoteTo(wide, hn::LoadU(floats, across.weight[i] + lane)), row);
      }
      sum = hn::MulAdd(row, hn::PromoteTo(wide, hn::LoadU(floats, down.weight[j] + lane)), sum);
    }
    hn::StoreU(hn::DemoteTo(floats, sum), floats, result + lane);
  }
  return load(result);
}

}  // namespace

Rgba summed_area_mean(const Pyramid& pyramid, const Vec2& at, const Vec2& widths) {
  Terms across;
  Terms down;
  const Float area = box_terms(at.x, widths.x, pyramid.width, pyramid.wrap[0], across) *
                     box_terms(at.y, widths.y, pyramid.height, pyramid.wrap[1], down);
  const auto mean = [&](int channel) HWY_ATTR {
    return weighted_sum(pyramid.sums[channel].data(), pyramid.width + 1, across, down) / area;
  };
  Rgba result{Vec3(mean(0)), 1.0f};
  if (pyramid.channels > 1) result.color = {result.color.x, mean(1), mean(2)};
  if (pyramid.channels > 3) result.alpha = mean(3);
  return clamp(result, pyramid.least, pyramid.greatest);
}

ISOMARCH_LANES_END
