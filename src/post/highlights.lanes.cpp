#include "post/highlights.h"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <utility>

#include "post/highlights.lanes.h"
#include "post/rows.lanes.h"

ISOMARCH_LANES_BEGIN
namespace {

Float filtered_highlight(const Frame& frame, int channel, int x, int y, Tonemap tonemap) {
  const auto read = [&](int plane, int dx, int dy) HWY_ATTR {
    if (plane == static_cast<int>(frame.color.size())) return Float(1.0f);
    const size_t row = frame.index(0, std::clamp(y + dy, 0, frame.height - 1));
    return load_in_row(&frame.color[plane][row], frame.width, x + dx);
  };
  const Float color = read(channel, 0, 0);
  const Float alpha = read(3, 0, 0);
  const Float own = straight_color(color, alpha);
  // An outline against nothing is smoothed by its alpha.
  const auto neighbour = [&](int dx, int dy) HWY_ATTR {
    const Float covered = read(3, dx, dy);
    return select(covered > 0.0f, straight_color(read(channel, dx, dy), covered), own);
  };

  // Of the four lines through the pixel, take the one that crosses the edge most steeply.
  Float dark = own;
  Float bright = own;
  for (const auto& [dx, dy] : {std::pair{1, 0}, {0, 1}, {1, 1}, {1, -1}}) {
    const Float ahead = neighbour(dx, dy);
    const Float behind = neighbour(-dx, -dy);
    const Float low = min(min(ahead, behind), own);
    const Float high = max(max(ahead, behind), own);
    const Mask steeper = high - low > bright - dark;
    dark = select(steeper, low, dark);
    bright = select(steeper, high, bright);
  }
  const Float coverage = (own - dark) / max(bright - dark, 1e-30f);
  const Float compressed = mix(compress_highlight(dark, tonemap), compress_highlight(bright, tonemap), coverage);
  const Mask is_mixed = (bright > 1.0f) & (dark < own) & (own < bright);
  return select(is_mixed, expand_highlight(compressed, own, tonemap) * alpha, color);
}

}  // namespace

void filter_highlights(Frame& frame, Tonemap tonemap) {
  for (int channel = 0; channel < 3; channel++) {
    Plane result(frame.color[channel].size());
    tbb::parallel_for(0, frame.height, [&](int y) HWY_ATTR {
      for (int x = 0; x < frame.width; x += kLanes) {
        store_in_row(filtered_highlight(frame, channel, x, y, tonemap), &result[frame.index(0, y)], frame.width, x);
      }
    });
    frame.color[channel] = std::move(result);
  }
}

ISOMARCH_LANES_END
