#include "render/light/sky.lanes.h"

#include "math/color.h"
#include "render/light/background.lanes.h"
#include "render/microfacet/ggx.lanes.h"
#include "render/sampling/bilinear.lanes.h"

ISOMARCH_LANES_BEGIN
namespace {

// A place on a map runs from 0 to 1 both ways. Its middle is toward -z, as a background texture's is.
HWY_INLINE Vec2 around_at(Float u) { return on_circle((u - 0.5f) * (2 * kPi)); }
HWY_INLINE Vec3 direction_at(const Vec2& around, Float height) {
  const Float radius = other_leg(height);
  return {around.y * radius, height, -around.x * radius};
}
HWY_INLINE Float height_at(Float v) { return cos(v * kPi); }
HWY_INLINE Float u_of(const Vec3& direction) { return fma(atan2(direction.x, -direction.z), 0.5f / kPi, 0.5f); }
HWY_INLINE Float v_of(const Vec3& direction) { return acos(direction.y) * (1 / kPi); }

HWY_INLINE Vec3 centre_of(const SkyGrid& grid, int first_column, int row) {
  return direction_at(around_at((to_float(lane_index() + first_column) + 0.5f) / static_cast<float>(grid.columns)),
                      height_at((static_cast<float>(row) + 0.5f) / static_cast<float>(grid.rows)));
}

template <typename Planes>
HWY_INLINE Vec3 load_three(const Planes& planes, size_t at) {
  return {load(&planes[0][at]), load(&planes[1][at]), load(&planes[2][at])};
}

HWY_INLINE Bilinear place_in(const PrefilteredSky& sky, const Vec3& direction) {
  const Float column = sky.columns > 2 ? u_of(direction) * static_cast<float>(sky.columns - 1) : Float(0.0f);
  return {column, v_of(direction) * (PrefilteredSky::kRows - 1.0f), sky.columns, PrefilteredSky::kRows};
}

HWY_INLINE Vec3 read_level(const PrefilteredSky& sky, const Bilinear& place, Int level) {
  const Int start = level * sky.level_start(1);
  return {place.read(sky.color[0].data(), start), place.read(sky.color[1].data(), start),
          place.read(sky.color[2].data(), start)};
}

// The result of inverting a CDF by binary search: the interval in which the random number falls, and how far through
// it.
struct Pick {
  Int index;
  Float within;
};

HWY_INLINE Pick pick(const float* before, Int start, int count, Float random) {
  Int index = start;
  for (int step = count / 2; step > 0; step /= 2) {
    index = select(gather(before, index + step) <= random, index + step, index);
  }
  const Float low = gather(before, index);
  return {index - start, saturate((random - low) / max(gather(before + 1, index) - low, 1e-30f))};
}

HWY_INLINE SkySample sample_of(const SkyDistribution& sky, const Vec3& direction, Int column, Int row) {
  const SkyGrid& grid = sky.grid;
  const Int at = row * grid.columns + column;
  const Vec3 color(gather(grid.color[0].data(), at), gather(grid.color[1].data(), at),
                   gather(grid.color[2].data(), at));
  return {direction, color, dot(color, kLuminanceWeights) * sky.pdf_per_luminance};
}

}  // namespace

void tabulate_sky_row(const Background& background, int row, SkyGrid& grid) {
  // With a footprint of half a cell, a map of up to twice the grid's size is read from its own texels, and a sun in it
  // keeps its power whatever filter made the smaller levels.
  const float half_cell = 0.5f * kPi / static_cast<float>(grid.rows);
  for (int column = 0; column < grid.columns; column += kLanes) {
    const Vec3 direction = centre_of(grid, column, row);
    const Vec3 east = cross(direction, vec3(0, 1, 0));
    const Vec3 seen = background_color(background, direction, east * half_cell,
                                       cross(direction, normalize(east)) * half_cell, every_lane());
    const Vec3 color = select(is_finite(seen.x + seen.y + seen.z), min(max(seen, 0.0f), 1e20f), vec3(0));
    const size_t at = static_cast<size_t>(row) * grid.columns + column;
    store(color.x, &grid.color[0][at]);
    store(color.y, &grid.color[1][at]);
    store(color.z, &grid.color[2][at]);
  }
}

void gather_sky_row(const SkyGrid& grid, int row, SkyCells& cells) {
  const int tall = grid.rows / SkyCells::kRows;
  const int wide = grid.columns / SkyCells::kColumns;
  std::array<vec3, SkyCells::kColumns> light{};
  std::array<dvec3, SkyCells::kColumns> pull{};
  float solid_angle = 0;
  for (int y = row * tall; y < (row + 1) * tall; y++) {
    const auto area = static_cast<float>(solid_angle_of(grid, y));
    solid_angle += area * static_cast<float>(wide);
    for (int x = 0; x < grid.columns; x += kLanes) {
      const Vec3 color = load_three(grid.color, static_cast<size_t>(y) * grid.columns + x) * area;
      Points lights;
      Points pulls;
      store(color, lights, 0);
      store(centre_of(grid, x, y) * (dot(color, kLuminanceWeights) + 1e-20f * area), pulls, 0);
      for (int lane = 0; lane < kLanes; lane++) {
        light[(x + lane) / wide] += lights[lane];
        pull[(x + lane) / wide] += pulls[lane];
      }
    }
  }
  for (int column = 0; column < SkyCells::kColumns; column++) {
    const int at = row * SkyCells::kColumns + column;
    cells.solid_angle[at] = solid_angle;
    for (int c = 0; c < 3; c++) {
      cells.direction[c][at] = static_cast<float>(glm::normalize(pull[column])[c]);
      cells.light[c][at] = light[column][c];
    }
  }
}

// Convolves the sky with each level's GGX lobe, taking the view to be along the normal (Karis 2013). Every cell
// contributes to every entry, so there is no noise.
void blur_sky_row(const SkyCells& cells, int row, PrefilteredSky& prefiltered) {
  const Float height = height_at(static_cast<float>(row) / (PrefilteredSky::kRows - 1));
  for (int column = 0; column < prefiltered.columns; column++) {
    const Vec3 axis =
        direction_at(around_at(static_cast<float>(column) / static_cast<float>(prefiltered.columns - 1)), height);
    Vec3 sum[PrefilteredSky::kLevels];
    Float total[PrefilteredSky::kLevels];
    for (int level = 0; level < PrefilteredSky::kLevels; level++) {
      sum[level] = vec3(0);
      total[level] = 0.0f;
    }
    for (size_t cell = 0; cell < cells.solid_angle.size(); cell += kLanes) {
      const Float cosine = saturate(dot(axis, load_three(cells.direction, cell)));
      if (!any(cosine > 0.0f)) continue;
      for (int level = 0; level < PrefilteredSky::kLevels; level++) {
        const float alpha = PrefilteredSky::kSharpestAlpha * static_cast<float>(1 << level);
        const Float weight = cosine * ggx_d(0.5f - 0.5f * cosine, alpha);
        sum[level] = fma(load_three(cells.light, cell), weight, sum[level]);
        total[level] = fma(load(&cells.solid_angle[cell]), weight, total[level]);
      }
    }
    for (int level = 0; level < PrefilteredSky::kLevels; level++) {
      const vec3 light(sum_of_lanes(sum[level].x), sum_of_lanes(sum[level].y), sum_of_lanes(sum[level].z));
      const int at = prefiltered.level_start(level) + row * prefiltered.columns + column;
      for (int c = 0; c < 3; c++) prefiltered.color[c][at] = light[c] / sum_of_lanes(total[level]);
    }
  }
}

Vec3 sky_irradiance(const PrefilteredSky& sky, const Vec3& normal) {
  return read_level(sky, place_in(sky, normal), PrefilteredSky::kLevels - 1);
}

Vec3 prefiltered_sky(const PrefilteredSky& sky, const Vec3& direction, Float alpha) {
  const Float level = log2(max(alpha * (1 / PrefilteredSky::kSharpestAlpha), 1.0f));
  const Int sharper = clamp(to_int(level), 0, PrefilteredSky::kLevels - 2);
  const Bilinear place = place_in(sky, direction);
  return mix(read_level(sky, place, sharper), read_level(sky, place, sharper + 1), saturate(level - to_float(sharper)));
}

SkySample sample_sky(const SkyDistribution& sky, const Vec2& random) {
  const SkyGrid& grid = sky.grid;
  const Pick row = pick(sky.row_cdf.data(), 0, grid.rows, random.y);
  const Pick column = pick(sky.cell_cdf.data(), row.index * (grid.columns + 1), grid.columns, random.x);
  const Float top = to_float(row.index);
  const auto rows = static_cast<float>(grid.rows);
  const Float height = mix(height_at(top / rows), height_at((top + 1.0f) / rows), row.within);
  const Vec2 around = around_at((to_float(column.index) + column.within) / static_cast<float>(grid.columns));
  return sample_of(sky, direction_at(around, height), column.index, row.index);
}

SkySample sky_sample_toward(const SkyDistribution& sky, const Vec3& direction) {
  const SkyGrid& grid = sky.grid;
  return sample_of(sky, direction,
                   clamp(to_int(u_of(direction) * static_cast<float>(grid.columns)), 0, grid.columns - 1),
                   clamp(to_int(v_of(direction) * static_cast<float>(grid.rows)), 0, grid.rows - 1));
}

ISOMARCH_LANES_END
