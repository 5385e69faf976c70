#include "render/light/sky.h"

#include <tbb/parallel_for.h>

#include <cmath>
#include <numeric>
#include <span>
#include <utility>

#include "math/color.h"
#include "render/light/sky_suns.h"

namespace isomarch {
namespace {

// Writes the CDF of the weights: for each, the fraction of the total that lies before it, and then a final 1. Returns
// the total.
double write_cdf(std::span<const double> weights, float* before) {
  const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
  double sum = 0;
  for (const double weight : weights) {
    *before++ = total > 0 ? static_cast<float>(sum / total) : 0;
    sum += weight;
  }
  *before = 1;
  return total;
}

SkyDistribution distribution_of(SkyGrid grid) {
  const size_t columns = grid.columns;
  std::vector<float> cell_cdf((columns + 1) * grid.rows);
  std::vector<double> rows(grid.rows);
  tbb::parallel_for(0, grid.rows, [&](int row) {
    std::vector<double> cells(columns);
    for (int c = 0; c < 3; c++) {
      for (size_t x = 0; x < columns; x++) cells[x] += kLuminanceWeights[c] * grid.color[c][row * columns + x];
    }
    rows[row] = write_cdf(cells, &cell_cdf[row * (columns + 1)]) * solid_angle_of(grid, row);
  });
  std::vector<float> row_cdf(grid.rows + 1);
  const double total = write_cdf(rows, row_cdf.data());
  return {std::move(grid), std::move(row_cdf), std::move(cell_cdf), total > 1e-30 ? static_cast<float>(1 / total) : 0};
}

int prefiltered_columns(const Background& background) {
  if (background.map.texture) return 2 * PrefilteredSky::kRows - 1;
  // An atmosphere changes slowly around the horizon, and a gradient not at all.
  return background.atmosphere ? 25 : 2;
}

}  // namespace

dvec3 direction_of_cell(const SkyGrid& grid, size_t index) {
  const size_t row = index / grid.columns;
  const double around = radians(360) * ((static_cast<double>(index % grid.columns) + 0.5) / grid.columns - 0.5);
  const double down = radians(180) * (static_cast<double>(row) + 0.5) / grid.rows;
  return {std::sin(around) * std::sin(down), std::cos(down), -std::cos(around) * std::sin(down)};
}

double solid_angle_of(const SkyGrid& grid, int row) {
  const double step = radians(180) / grid.rows;
  return (std::cos(row * step) - std::cos((row + 1) * step)) * radians(360) / grid.columns;
}

std::shared_ptr<const Sky> make_sky(Isa isa, const Background& background, SkyUse use) {
  SkyGrid grid = background.map.texture ? SkyGrid{1024, 512} : SkyGrid{SkyCells::kColumns, 4 * SkyCells::kRows};
  for (std::vector<float>& plane : grid.color) plane.resize(static_cast<size_t>(grid.columns) * grid.rows);
  tbb::parallel_for(0, grid.rows, [&](int row) { ISOMARCH_DISPATCH(isa, tabulate_sky_row)(background, row, grid); });

  auto sky = std::make_shared<Sky>();
  if (use == SkyUse::direct_light && background.map.texture) sky->suns = extract_suns(grid);

  const auto cells = std::make_unique<SkyCells>();
  tbb::parallel_for(0, SkyCells::kRows, [&](int row) { ISOMARCH_DISPATCH(isa, gather_sky_row)(grid, row, *cells); });

  PrefilteredSky& prefiltered = sky->prefiltered;
  prefiltered.columns = prefiltered_columns(background);
  for (std::vector<float>& plane : prefiltered.color) plane.resize(prefiltered.level_start(PrefilteredSky::kLevels));
  tbb::parallel_for(0, PrefilteredSky::kRows, [&](int row) {
    ISOMARCH_DISPATCH(isa, blur_sky_row)(*cells, row, prefiltered);
  });

  if (use == SkyUse::sampled && background.map.texture) sky->distribution = distribution_of(std::move(grid));
  return sky;
}

}  // namespace isomarch
