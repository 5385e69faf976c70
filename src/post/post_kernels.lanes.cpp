#include "post/post_kernels.h"

#include <algorithm>

#include "texture/filter/footprint.lanes.h"

ISOMARCH_LANES_BEGIN
namespace {

void store_in_row(Float value, const Frame& frame, int x, int y, Plane& plane) {
  float values[kLanes];
  store(value, values);
  std::copy_n(values, std::min(kLanes, frame.width - x), &plane[frame.index(x, y)]);
}

}  // namespace

void convolve_row(const Frame& from, std::span<const PixelTap> taps, int y, std::vector<Plane>& to) {
  for (size_t plane = 0; plane < to.size(); plane++) {
    for (int x = 0; x < from.width; x += kLanes) {
      Float sum = 0.0f;
      for (const PixelTap& tap : taps) {
        const float* row = &from.color[plane][from.index(0, std::clamp(y + tap.dy, 0, from.height - 1))];
        const int first = x + tap.dx;
        const bool inside = first >= 0 && first + kLanes <= from.width;
        sum = fma(inside ? load(row + first) : gather(row, clamp(lane_index() + first, 0, from.width - 1)), tap.weight,
                  sum);
      }
      store_in_row(sum, from, x, y, to[plane]);
    }
  }
}

// Motion blur, after McGuire et al. 2012. Each pixel averages samples over the time that the shutter is open. A sample
// follows the pixel's own motion, unless a faster pixel nearby passes over it at that time. This exception is what
// smears a moving edge outward over a still background.
void streak_row(const Frame& from, const Streaks& streaks, int y, std::vector<Plane>& to) {
  for (int x = 0; x < from.width; x += kLanes) {
    const Int column = min(lane_index() + x, from.width - 1);
    const auto pixel_at = [&](const Vec2& shift) HWY_ATTR {
      return clamp(to_int(round(shift.y)) + y, 0, from.height - 1) * from.width +
             clamp(to_int(round(shift.x)) + column, 0, from.width - 1);
    };
    const auto streak_at = [&](Int pixel) HWY_ATTR {
      return Vec2(gather(streaks.x.data(), pixel), gather(streaks.y.data(), pixel));
    };
    const Vec2 own = streak_at(column + y * from.width);
    static_assert(Streaks::kTile == 1 << 4);
    const Int tile =
        ((column + streaks.left_in_tile) >> 4) + (y + streaks.top_in_tile) / Streaks::kTile * streaks.tiles_across;
    const Vec2 longest(gather(streaks.longest_x.data(), tile), gather(streaks.longest_y.data(), tile));
    const Float count = max(ceil(length(longest)), 1.0f);
    const Float part = 1.0f / count;
    Float sums[4] = {0.0f, 0.0f, 0.0f, 0.0f};
    for (int i = 0, turns = most_turns(count, every_lane()); i < turns; i++) {
      const Float time = middle_of_part(i, part);
      const Int passer = pixel_at(longest * time);
      const Vec2 streak = streak_at(passer);
      // The other pixel's streak covers this pixel if it is roughly parallel to `longest` and is long enough.
      const Vec2 way = longest * part;
      const Mask reaches = (abs(dot(streak, way)) >= 2.0f * abs(time) * count * dot(way, way)) &
                           (abs(cross(streak, way)) <= 0.3f * abs(dot(streak, way)));
      const Int pixel = select(reaches & (length(streak) > length(own) + 1.0f), passer, pixel_at(own * time));
      for (size_t plane = 0; plane < to.size(); plane++) {
        sums[plane] += select(static_cast<float>(i) < count, gather(from.color[plane].data(), pixel), 0.0f);
      }
    }
    for (size_t plane = 0; plane < to.size(); plane++) store_in_row(sums[plane] / count, from, x, y, to[plane]);
  }
}

ISOMARCH_LANES_END
