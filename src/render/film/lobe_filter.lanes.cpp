#include "render/film/lobe_filter.lanes.h"

#include <algorithm>

ISOMARCH_LANES_BEGIN
namespace {

HWY_INLINE Vec3 three_at(const std::array<TilePlane, 3>& planes, int x, int y) {
  return {load(planes[0].at(x, y)), load(planes[1].at(x, y)), load(planes[2].at(x, y))};
}

// Returns what the neighbours' rays change in one vector of pixels.
HWY_INLINE Vec3 correction_at(const SharedLobes<TilePlane>& lobes, int x, int y) {
  const Vec3 normal = three_at(lobes.normal, x, y);
  const Float per_alpha = 1.0f / max(load(lobes.alpha.at(x, y)), 1e-6f);
  const Float depth = load(lobes.depth.at(x, y));
  const Float per_slack = 1.0f / max(load(lobes.depth_slack.at(x, y)), 1e-30f);
  Vec3 light = vec3(0);
  Vec3 weight = vec3(1e-30f);
  for (int row = y - 1; row <= y + 1; row++) {
    for (int column = x - 1; column <= x + 1; column++) {
      const Float turn = length(three_at(lobes.normal, column, row) - normal) * per_alpha;
      const Float step = abs(load(lobes.depth.at(column, row)) - depth) * per_slack;
      const Float likeness = saturate(2.0f - max(turn, step));
      light = fma(three_at(lobes.light, column, row), likeness, light);
      weight = fma(three_at(lobes.weight, column, row), likeness, weight);
    }
  }
  const Vec3 seen(light.x / weight.x, light.y / weight.y, light.z / weight.z);
  return three_at(lobes.weight, x, y) * seen - three_at(lobes.light, x, y);
}

}  // namespace

void SharedLobeMean::add(Sight& sight, int lane) {
  if ((sight.shared.lanes >> lane & 1U) == 0) return;
  const auto members = sight.shared.all();
  for (size_t k = 0; k < members.size(); k++) sums_[k] += (*members[k])[lane];
  count_++;
}

void SharedLobeMean::settle(int samples, const Pixel& pixel, Tile& tile) {
  if (count_ == 0 && tile.shared_lobes.empty()) return;
  if (tile.shared_lobes.empty()) tile.shared_lobes.emplace_back();
  const auto planes = tile.shared_lobes.front().all();
  for (size_t k = 0; k < planes.size(); k++) {
    const int among = k < SharedLobes<Floats>::kSums ? samples : std::max(count_, 1);
    *planes[k]->at(pixel.x, pixel.y) = sums_[k] / static_cast<float>(among);
  }
  *this = {};
}

void filter_shared_lobes(Tile& tile) {
  if (tile.shared_lobes.empty()) return;
  const SharedLobes<TilePlane>& lobes = tile.shared_lobes.front();
  for (int y = 0; y < tile.place.height; y++) {
    for (int x = 0; x < tile.place.width; x += kLanes) {
      const Mask shares = largest(three_at(lobes.weight, x, y)) > 0.0f;
      if (!any(shares)) continue;
      const Vec3 correction = correction_at(lobes, x, y);
      const Float channels[] = {correction.x, correction.y, correction.z};
      for (int c = 0; c < 3; c++) {
        const Float color = load(tile.color[c].at(x, y));
        store(select(shares, max(color + channels[c], min(color, 0.0f)), color), tile.color[c].at(x, y));
      }
    }
  }
}

ISOMARCH_LANES_END
