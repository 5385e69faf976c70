#include "post/bloom.h"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>
#include <vector>

#include "post/post_kernels.h"

namespace isomarch {
namespace {

constexpr double kOctaves = 4;
// Cell i of a level hands these shares of its light to the cells i / 2 - 1, i / 2 and i / 2 + 1 of the next, in reverse
// if i is odd. Seen from the coarser level, that is the binomial kernel 1 5 10 10 5 1.
constexpr std::array kShares{5.0 / 16, 10.0 / 16, 1.0 / 16};

// The level of the widest blur, which need not be whole. Level k has cells of 2^k pixels, and its blur has a standard
// deviation of about one cell.
double top_level(const BloomFilter& filter, int picture_height) {
  return std::log2(std::max(filter.size * picture_height / 4, 1.0));
}

// One axis of a level of the pyramid. The cells are fixed to the picture, so every frame has the same ones.
struct Axis {
  // For each cell of the whole picture, how many pixels' light it holds. Those at the ends differ from the rest, as
  // they also get the light that would leave the picture.
  std::vector<double> pixels;
  int first = 0, count = 0;  // the cells that the frame holds

  // The index in the frame of the cell that it holds nearest to `cell`.
  int held(int cell) const { return std::clamp(cell - first, 0, count - 1); }
};

// Calls visit(cell, coarse cell, share) for each share of each cell's light.
template <class Visit>
void for_each_share(const Axis& fine, const Visit& visit) {
  const auto cells = static_cast<int>(fine.pixels.size());
  for (int cell = 0; cell < cells; cell++) {
    for (int i = 0; i < 3; i++) {
      visit(cell, std::clamp(cell / 2 + (cell % 2 == 0 ? i - 1 : 1 - i), 0, (cells - 1) / 2), kShares[i]);
    }
  }
}

// The way from one level to the next along an axis, and back. The way up is the transpose of the way down, and so the
// two together keep both the total light and an even picture.
struct Halving {
  explicit Halving(const Axis& fine)
      : coarse{std::vector<double>((fine.pixels.size() + 1) / 2), fine.first / 2,
               (fine.first + fine.count - 1) / 2 - fine.first / 2 + 1},
        down(coarse.count),
        up(fine.count) {
    for_each_share(fine,
                   [&](int cell, int parent, double share) { coarse.pixels[parent] += share * fine.pixels[cell]; });
    for_each_share(fine, [&](int cell, int parent, double share) {
      up.add(cell - fine.first, coarse.held(parent), share);
      down.add(parent - coarse.first, fine.held(cell), share * fine.pixels[cell] / coarse.pixels[parent]);
    });
  }

  Axis coarse;
  Resampling down, up;
};

Plane resampled(const Plane& from, int width, const Resampling& across, const Resampling& down, Isa isa) {
  Plane to(static_cast<size_t>(across.size) * down.size);
  tbb::parallel_for(0, down.size, [&](int y) {
    ISOMARCH_DISPATCH(isa, resample_row)(from, width, across, down, y, to);
  });
  return to;
}

// The share of the glow that comes from all the levels above `level`.
double share_above(int level, double top) { return std::clamp((top - level) / kOctaves, 0.0, 1.0); }

// The weighted mean of the blurs above `level`, at the size of that level's `plane`.
Plane glow_above(int level, double top, const Plane& plane, const Axis& columns, const Axis& rows, Isa isa) {
  const Halving x(columns);
  const Halving y(rows);
  Plane coarse = resampled(plane, columns.count, x.down, y.down, isa);
  if (const double wider = share_above(level + 1, top) / share_above(level, top); wider > 0) {
    ISOMARCH_DISPATCH(isa, mix_planes)
    (coarse, glow_above(level + 1, top, coarse, x.coarse, y.coarse, isa), static_cast<float>(wider));
  }
  return resampled(coarse, x.coarse.count, x.up, y.up, isa);
}

}  // namespace

// Level k reaches 2.5 of the cells below it on the way down, and as far on the way up.
int bloom_reach(const BloomFilter& filter, int picture_height) {
  return filter.amount > 0 ? 5 * ((1 << static_cast<int>(std::ceil(top_level(filter, picture_height)))) - 1) : 0;
}

void apply_bloom(const BloomFilter& filter, Frame& frame, const FramePlace& place, Isa isa) {
  const double top = top_level(filter, place.picture_height);
  // Blurs that are narrower than a pixel leave their light where it is.
  const auto amount = static_cast<float>(filter.amount * share_above(0, top));
  if (amount == 0) return;
  const Axis columns{std::vector<double>(place.picture_width, 1), place.left, frame.width};
  const Axis rows{std::vector<double>(place.picture_height, 1), place.top, frame.height};
  std::vector<Plane> glow;
  for (int c = 0; c < 3; c++) {
    Plane blurred = glow_above(0, top, frame.color[c], columns, rows, isa);
    ISOMARCH_DISPATCH(isa, mix_planes)(frame.color[c], blurred, amount);
    if (frame.color.size() > 3) glow.push_back(std::move(blurred));
  }
  if (!glow.empty()) ISOMARCH_DISPATCH(isa, cover_with_glow)(frame.color[3], glow, amount);
}

}  // namespace isomarch
