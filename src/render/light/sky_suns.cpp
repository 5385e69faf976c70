#include "render/light/sky_suns.h"

#include <algorithm>
#include <cmath>
#include <span>

#include "math/color.h"

namespace isomarch {
namespace {

// A source is made of cells that are this many times as bright as the sky's mean.
constexpr double kSourceContrast = 8;
// It lies within this angle of its centre, in radians, and has at least this share of the sky's light.
constexpr double kSourceRadius = 0.35;
constexpr double kFaintestSource = 0.02;
// Each one costs a shadow ray.
constexpr size_t kMostSources = 6;
// The densest cluster is sought among this many seeds, and then moved this many times to the centroid of what it holds.
constexpr size_t kSourceSeeds = 64;
constexpr int kCentringSteps = 3;

struct BrightCell {
  size_t index;
  dvec3 direction;
  dvec3 excess;  // its colour less that of the ordinary sky
  double solid_angle;

  double power() const { return glm::dot(excess, dvec3(kLuminanceWeights)) * solid_angle; }
  bool is_near(const dvec3& axis) const { return glm::dot(direction, axis) > std::cos(kSourceRadius); }
};

// Calls visit(index, colour, solid angle) for each cell.
void each_sky_cell(const SkyGrid& grid, const auto& visit) {
  size_t index = 0;
  for (int row = 0; row < grid.rows; row++) {
    const double solid_angle = solid_angle_of(grid, row);
    for (int column = 0; column < grid.columns; column++, index++) {
      visit(index, dvec3(grid.color[0][index], grid.color[1][index], grid.color[2][index]), solid_angle);
    }
  }
}

// The sum of the directions of the cells near an axis, each times its power.
dvec3 pull_near(std::span<const BrightCell> cells, const dvec3& axis) {
  dvec3 pull(0);
  for (const BrightCell& cell : cells) {
    if (cell.is_near(axis)) pull += cell.direction * cell.power();
  }
  return pull;
}

// Seeds are spaced evenly through the cells' summed power, so every strong source gets one.
dvec3 strongest_axis(std::span<const BrightCell> cells) {
  double total = 0;
  for (const BrightCell& cell : cells) total += cell.power();
  dvec3 best = cells[0].direction * 1e-100;
  double since_seed = 0;
  for (const BrightCell& cell : cells) {
    since_seed += cell.power();
    if (since_seed < total / kSourceSeeds) continue;
    since_seed = 0;
    const dvec3 pull = pull_near(cells, cell.direction);
    if (glm::length(pull) > glm::length(best)) best = pull;
  }
  for (int step = 0; step < kCentringSteps; step++) best = pull_near(cells, glm::normalize(best));
  return glm::normalize(best);
}

}  // namespace

std::vector<SkySun> extract_suns(SkyGrid& grid) {
  const auto luminance = [](const dvec3& color) { return glm::dot(color, dvec3(kLuminanceWeights)); };
  const double sphere = 4 * std::numbers::pi;
  double total = 0;
  each_sky_cell(grid, [&](size_t /*index*/, const dvec3& color, double area) { total += luminance(color) * area; });
  std::vector<BrightCell> cells;
  dvec3 ordinary(0);
  each_sky_cell(grid, [&](size_t index, const dvec3& color, double area) {
    if (luminance(color) > kSourceContrast * total / sphere) {
      cells.push_back({index, direction_of_cell(grid, index), color, area});
    } else {
      ordinary += color * (area / sphere);
    }
  });
  for (BrightCell& cell : cells) cell.excess = glm::max(cell.excess - ordinary, 0.0);

  std::vector<SkySun> suns;
  while (!cells.empty() && suns.size() < kMostSources) {
    const dvec3 axis = strongest_axis(cells);
    const auto first =
        std::stable_partition(cells.begin(), cells.end(), [&](const BrightCell& cell) { return !cell.is_near(axis); });
    const std::span<const BrightCell> source(first, cells.end());
    dvec3 light(0);
    dvec3 pull(0);
    for (const BrightCell& cell : source) {
      light += cell.excess * cell.solid_angle;
      pull += cell.direction * cell.power();
    }
    if (!(luminance(light) > kFaintestSource * total)) break;
    for (const BrightCell& cell : source) {
      for (int c = 0; c < 3; c++) {
        grid.color[c][cell.index] = std::max(grid.color[c][cell.index] - static_cast<float>(cell.excess[c]), 0.0f);
      }
    }
    // The sun has the source's vector irradiance, and is as wide as the disc that has the same mean cosine.
    const double cosine = std::min(glm::length(pull) / luminance(light), 1.0);
    suns.push_back(
        {glm::normalize(pull), light * (cosine / std::numbers::pi), static_cast<float>(2 * std::acos(2 * cosine - 1))});
    cells.erase(first, cells.end());
  }
  return suns;
}

}  // namespace isomarch
