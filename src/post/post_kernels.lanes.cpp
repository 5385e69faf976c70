#include "post/post_kernels.h"

#include <algorithm>

#include "post/rows.lanes.h"
#include "texture/filter/footprint.lanes.h"

ISOMARCH_LANES_BEGIN

void resample_row(const Plane& from, int width, const Resampling& across, const Resampling& down, int y, Plane& to) {
  Plane row(width + kLanes);
  for (size_t tap = 0; tap < down.sources.size(); tap++) {
    const float* source = &from[static_cast<size_t>(down.sources[tap][y]) * width];
    for (int x = 0; x < width; x += kLanes) {
      store(fma(load_in_row(source, width, x), down.weights[tap][y], load(&row[x])), &row[x]);
    }
  }
  for (int x = 0; x < across.size; x += kLanes) {
    Float sum = 0.0f;
    for (size_t tap = 0; tap < across.sources.size(); tap++) {
      sum = fma(gather(row.data(), load(&across.sources[tap][x])), load(&across.weights[tap][x]), sum);
    }
    store_in_row(sum, &to[static_cast<size_t>(y) * across.size], across.size, x);
  }
}

void mix_planes(Plane& plane, const Plane& other, float amount) {
  for (size_t i = 0; i < plane.size(); i += kLanes) {
    const auto count = static_cast<int>(std::min<size_t>(kLanes, plane.size() - i));
    const Float kept = load_in_row(&plane[i], count, 0) * (1 - amount);
    store_in_row(fma(load_in_row(&other[i], count, 0), amount, kept), &plane[i], count, 0);
  }
}

void cover_with_glow(Plane& alpha, std::span<const Plane> glow, float amount) {
  for (size_t i = 0; i < alpha.size(); i += kLanes) {
    const auto count = static_cast<int>(std::min<size_t>(kLanes, alpha.size() - i));
    Float brightest = 0.0f;
    for (const Plane& plane : glow) brightest = max(brightest, load_in_row(&plane[i], count, 0));
    store_in_row(mix(load_in_row(&alpha[i], count, 0), 1.0f, saturate(brightest * amount)), &alpha[i], count, 0);
  }
}

void convolve_row(const Frame& from, std::span<const PixelTap> taps, int y, std::vector<Plane>& to) {
  for (size_t plane = 0; plane < to.size(); plane++) {
    for (int x = 0; x < from.width; x += kLanes) {
      Float sum = 0.0f;
      for (const PixelTap& tap : taps) {
        const float* row = &from.color[plane][from.index(0, std::clamp(y + tap.dy, 0, from.height - 1))];
        sum = fma(load_in_row(row, from.width, x + tap.dx), tap.weight, sum);
      }
      store_in_row(sum, &to[plane][from.index(0, y)], from.width, x);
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
    for (size_t plane = 0; plane < to.size(); plane++) {
      store_in_row(sums[plane] / count, &to[plane][from.index(0, y)], from.width, x);
    }
  }
}

ISOMARCH_LANES_END
