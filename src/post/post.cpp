#include "post/post.h"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <stdexcept>
#include <unordered_map>

#include "math/affine.h"
#include "post/bloom.h"
#include "post/post_kernels.h"

namespace isomarch {
namespace {

// Returns the unit vector at a counter-clockwise angle. The angle is negated because y grows downward.
dvec2 direction_at(double angle_degrees) { return rotation({0, 0, -angle_degrees})[0]; }

// Returns the limit on a motion streak's length, which keeps the margin that a region needs bounded.
int longest_streak(int picture_width, int picture_height) {
  return std::max(128, std::max(picture_width, picture_height) / 10);
}

int tiles_reached(int streak) { return streak / 2 / Streaks::kTile + 1; }

void pixelate(const PixelateFilter& filter, Frame& frame, const FramePlace& place) {
  struct Block {
    glm::dvec4 sum{0};
    int pixels = 0;
  };
  const dvec2 along = direction_at(filter.angle_degrees) / filter.size;
  std::unordered_map<int64_t, Block> blocks;
  const auto each_pixel = [&](const auto& visit) {
    int64_t last_key = 0;
    Block* block = nullptr;
    for (int y = 0; y < frame.height; y++) {
      for (int x = 0; x < frame.width; x++) {
        const dvec2 centre(place.left + x + 0.5, place.top + y + 0.5);
        const auto column = static_cast<int64_t>(std::floor(glm::dot(centre, along)));
        const auto row = static_cast<int64_t>(std::floor(centre.y * along.x - centre.x * along.y));
        const int64_t key = row * (int64_t{1} << 24U) + column;
        if (block == nullptr || key != last_key) block = &blocks[last_key = key];
        visit(*block, frame.index(x, y));
      }
    }
  };
  const auto planes = static_cast<int>(frame.color.size());
  each_pixel([&](Block& block, size_t pixel) {
    for (int plane = 0; plane < planes; plane++) block.sum[plane] += frame.color[plane][pixel];
    block.pixels++;
  });
  each_pixel([&](const Block& block, size_t pixel) {
    for (int plane = 0; plane < planes; plane++) frame.color[plane][pixel] = block.sum[plane] / block.pixels;
  });
}

// Builds the kernel of a line blur. Each pixel's weight is the fraction of the line that lies in it.
std::vector<PixelTap> line_taps(const BlurFilter& filter) {
  const int steps = 64 * static_cast<int>(std::ceil(filter.length) + 1);
  const dvec2 line = direction_at(filter.angle_degrees) * filter.length;
  std::map<std::pair<int, int>, int> visits;
  for (int i = 0; i < steps; i++) {
    const dvec2 at = line * ((i + 0.5) / steps - 0.5);
    visits[{std::lround(at.y), std::lround(at.x)}]++;
  }
  std::vector<PixelTap> taps;
  taps.reserve(visits.size());
  for (const auto& [at, count] : visits) taps.push_back({at.second, at.first, static_cast<float>(count) / steps});
  return taps;
}

Streaks streaks_of(const MotionBlurFilter& filter, const Frame& frame, const FramePlace& place) {
  constexpr int kTile = Streaks::kTile;
  const auto motion = std::ranges::find(frame.layers, "motion", &Layer::name);
  if (motion == frame.layers.end()) throw std::logic_error("motion_blur was given a frame with no motion layer");
  const int longest = longest_streak(place.picture_width, place.picture_height);
  Streaks streaks{motion->planes[0], motion->planes[1]};
  streaks.left_in_tile = place.left % kTile;
  streaks.top_in_tile = place.top % kTile;
  const int across = streaks.tiles_across = (streaks.left_in_tile + frame.width + kTile - 1) / kTile;
  const int down = (streaks.top_in_tile + frame.height + kTile - 1) / kTile;

  std::vector<vec2> in_tile(static_cast<size_t>(across) * down, vec2(0));
  for (int y = 0; y < frame.height; y++) {
    for (int x = 0; x < frame.width; x++) {
      const size_t pixel = frame.index(x, y);
      vec2 streak = vec2(streaks.x[pixel], streaks.y[pixel]) * static_cast<float>(filter.shutter);
      const float length = glm::length(streak);
      streak = !std::isfinite(length) ? vec2(0) : length > longest ? streak * (longest / length) : streak;
      streaks.x[pixel] = streak.x;
      streaks.y[pixel] = streak.y;
      vec2& best = in_tile[(y + streaks.top_in_tile) / kTile * across + (x + streaks.left_in_tile) / kTile];
      if (glm::dot(streak, streak) > glm::dot(best, best)) best = streak;
    }
  }
  const int reach = tiles_reached(longest);
  for (int tile = 0; tile < across * down; tile++) {
    const int column = tile % across;
    const int row = tile / across;
    vec2 best(0);
    for (int y = std::max(row - reach, 0); y <= std::min(row + reach, down - 1); y++) {
      for (int x = std::max(column - reach, 0); x <= std::min(column + reach, across - 1); x++) {
        const vec2& streak = in_tile[y * across + x];
        const vec2 gap = (vec2(std::abs(x - column), std::abs(y - row)) - 1.0f) * float{kTile};
        const bool reaches = std::abs(streak.x) / 2 >= gap.x && std::abs(streak.y) / 2 >= gap.y;
        if (reaches && glm::dot(streak, streak) > glm::dot(best, best)) best = streak;
      }
    }
    streaks.longest_x.push_back(best.x);
    streaks.longest_y.push_back(best.y);
  }
  return streaks;
}

template <class Kernel, class Argument>
void filter_rows(Frame& frame, Kernel kernel, const Argument& argument) {
  std::vector<Plane> result(frame.color.size(), Plane(frame.color[0].size()));
  tbb::parallel_for(0, frame.height, [&](int y) { kernel(frame, argument, y, result); });
  frame.color = std::move(result);
}

}  // namespace

bool needs_motion(const std::vector<PostFilter>& filters) {
  return std::ranges::any_of(filters,
                             [](const PostFilter& filter) { return std::holds_alternative<MotionBlurFilter>(filter); });
}

Rectangle with_post_margin(const std::vector<PostFilter>& filters, const Rectangle& region, int picture_width,
                           int picture_height) {
  dvec2 margin(0);
  for (const PostFilter& filter : filters) {
    if (const auto* blocks = std::get_if<PixelateFilter>(&filter)) {
      const dvec2 along = glm::abs(direction_at(blocks->angle_degrees));
      margin += std::ceil(blocks->size * (along.x + along.y));
    } else if (const auto* blur = std::get_if<BlurFilter>(&filter)) {
      margin += glm::ceil(glm::abs(direction_at(blur->angle_degrees)) * blur->length / 2.0);
    } else if (const auto* bloom = std::get_if<BloomFilter>(&filter)) {
      margin += bloom_reach(*bloom, picture_height);
    } else {
      margin += (tiles_reached(longest_streak(picture_width, picture_height)) + 1) * Streaks::kTile;
    }
  }
  const glm::ivec2 low = glm::max(dvec2(region.x, region.y) - margin, 0.0);
  const glm::ivec2 high =
      glm::min(dvec2(region.x + region.width, region.y + region.height) + margin, dvec2(picture_width, picture_height));
  return {low.x, low.y, high.x - low.x, high.y - low.y};
}

void apply_post(const std::vector<PostFilter>& filters, Frame& frame, const FramePlace& place, Isa isa) {
  for (const PostFilter& filter : filters) {
    if (const auto* blocks = std::get_if<PixelateFilter>(&filter)) {
      if (blocks->size > 1) pixelate(*blocks, frame, place);
    } else if (const auto* blur = std::get_if<BlurFilter>(&filter)) {
      filter_rows(frame, ISOMARCH_DISPATCH(isa, convolve_row), line_taps(*blur));
    } else if (const auto* bloom = std::get_if<BloomFilter>(&filter)) {
      apply_bloom(*bloom, frame, place, isa);
    } else {
      filter_rows(frame, ISOMARCH_DISPATCH(isa, streak_row),
                  streaks_of(std::get<MotionBlurFilter>(filter), frame, place));
    }
  }
}

}  // namespace isomarch
