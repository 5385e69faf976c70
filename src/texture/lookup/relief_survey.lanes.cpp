// Fills in a ReliefTable, by looking a pattern up at the same points under wider and wider filters.
#include <algorithm>
#include <cmath>

#include "texture/lookup/lost_relief.h"
#include "texture/lookup/site.lanes.h"

ISOMARCH_LANES_BEGIN
namespace {

constexpr int kReliefPoints = 256;
using ReliefValues = std::array<float, kReliefPoints>;

float width_of_level(const Texture& texture, int level) {
  return std::ldexp(1 / texture.frequency, level - ReliefTable::kFeatureLevel);
}

// One vector of the points, which are Roberts's R3 sequence. They cover one copy of an image, or else many features.
Vec3 relief_points(const Texture& texture, int first) {
  const Float index = to_float(lane_index() + first) + 0.5f;
  const float side = std::holds_alternative<ImagePattern>(texture.pattern) ? 1 : 16 / texture.frequency;
  return Vec3(fract(index * 0.8191725f), fract(index * 0.6710436f),
              texture.projector.solid() ? fract(index * 0.5497005f) : Float(0.0f)) *
         side;
}

Vec3 pattern_over_square(const Texture& texture, const Vec3& centre, float width, bool normals) {
  const SurfacePoint point{centre, vec3(width, 0, 0), vec3(0, width, 0), vec3(0, 0, 1)};
  const Lookup surface{point, point, 0.0f, every_lane()};
  Site site = site_of(surface);
  if (!texture.projector.solid()) site.form = Site::Form::flat;
  site.normals = normals;
  return tamed(evaluate_pattern(texture, site));
}

Vec2 filtered_slope(const Texture& texture, const Vec3& at, float width) {
  const auto height = [&](float x, float y) HWY_ATTR {
    return as_number(pattern_over_square(texture, at + vec3(x, y, 0) * width, width, false));
  };
  return Vec2(height(0.5f, 0) - height(-0.5f, 0), height(0, 0.5f) - height(0, -0.5f)) * Float(1 / width);
}

float median_of(ReliefValues& values) {
  std::ranges::nth_element(values, values.begin() + kReliefPoints / 2);
  return values[kReliefPoints / 2];
}

}  // namespace

ReliefTable survey_height(const Texture& texture) {
  ReliefValues whole;
  std::array<ReliefValues, ReliefTable::kLevels> lost;
  for (int first = 0; first < kReliefPoints; first += kLanes) {
    const Vec3 at = relief_points(texture, first);
    const Vec2 finest = filtered_slope(texture, at, width_of_level(texture, 0));
    store(dot(finest, finest), &whole[first]);
    for (int level = 1; level < ReliefTable::kLevels; level++) {
      const Vec2 difference = finest - filtered_slope(texture, at, width_of_level(texture, level));
      store(dot(difference, difference), &lost[level][first]);
    }
  }
  // A filter smears a groove's slope over the flat face beside it, but that face has lost nothing.
  const float most = median_of(whole);
  ReliefTable table;
  for (int level = 1; level < ReliefTable::kLevels; level++) table.lost[level] = std::min(median_of(lost[level]), most);
  return table;
}

ReliefTable survey_normal_map(const Texture& texture) {
  const auto mean_length = [&](int level) HWY_ATTR {
    Float sum = 0.0f;
    for (int first = 0; first < kReliefPoints; first += kLanes) {
      const Vec3 at = relief_points(texture, first);
      sum += length(fma(pattern_over_square(texture, at, width_of_level(texture, level), true), 2.0f, vec3(-1)));
    }
    return sum_of_lanes(sum) / kReliefPoints;
  };
  ReliefTable table;
  table.normal_length = std::max(mean_length(0), 1e-6f);
  for (int level = 1; level < ReliefTable::kLevels; level++) {
    table.lost[level] = std::max(1 - mean_length(level) / table.normal_length, table.lost[level - 1]);
  }
  return table;
}

ISOMARCH_LANES_END
