// The background as an environment light: prefiltered for rough and diffuse surfaces, and tabulated for importance
// sampling.
//
// All maps are equirectangular, with rows from the zenith down.
#pragma once

#include <array>
#include <memory>
#include <optional>
#include <vector>

#include "math/isa.h"
#include "world/world.h"

namespace isomarch {

// The mean of each cell.
struct SkyGrid {
  int columns, rows;  // powers of two
  std::array<std::vector<float>, 3> color;
};

// The sky convolved with GGX lobes. Each level has twice the alpha of the one before, and the widest, of alpha 1, is
// the cosine lobe. Entries lie on the poles and on both sides of the seam.
struct PrefilteredSky {
  static constexpr int kLevels = 5;
  static constexpr float kSharpestAlpha = 1.0f / (1 << (kLevels - 1));
  static constexpr int kRows = 65;
  int columns;  // 2 for a sky that is the same all round
  std::array<std::vector<float>, 3> color;

  int level_start(int level) const { return level * kRows * columns; }
  vec3 toward_zenith() const {
    const int at = level_start(kLevels - 1);
    return {color[0][at], color[1][at], color[2][at]};
  }
};

// Picks a grid's cells in proportion to their light.
struct SkyDistribution {
  SkyGrid grid;
  // The marginal CDF over rows, and each row's conditional CDF over its cells. Each CDF ends with a 1.
  std::vector<float> row_cdf, cell_cdf;
  float pdf_per_luminance;  // over solid angle
};

// A bright, compact source in the sky.
struct SkySun {
  vec3 direction;
  vec3 radiance;   // what a white diffuse surface that faced it would show
  float softness;  // its angular width
};

enum class SkyUse {
  reflected,     // it only shows in reflections
  direct_light,  // it is a light of the `direct` integrator too
  sampled,       // paths are traced
};

struct Sky {
  std::vector<SkySun> suns;                     // of a texture that is a direct light
  PrefilteredSky prefiltered;                   // without those
  std::optional<SkyDistribution> distribution;  // of a texture, when paths are traced
};

std::shared_ptr<const Sky> make_sky(Isa isa, const Background& background, SkyUse use);

// A coarse grid, of which each cell's light comes from one direction: its centroid, so that a sun stays where it is.
struct SkyCells {
  static constexpr int kColumns = 64;
  static constexpr int kRows = 32;
  using Values = std::array<float, size_t{kColumns} * kRows>;
  std::array<Values, 3> direction, light;  // the light is the colour times the solid angle
  Values solid_angle;
};

ISOMARCH_KERNEL(void tabulate_sky_row(const Background& background, int row, SkyGrid& grid))
ISOMARCH_KERNEL(void gather_sky_row(const SkyGrid& grid, int row, SkyCells& cells))
ISOMARCH_KERNEL(void blur_sky_row(const SkyCells& cells, int row, PrefilteredSky& prefiltered))

// Toward the centre of the cell with this index in the grid's planes.
dvec3 direction_of_cell(const SkyGrid& grid, size_t index);

// Of one cell in that row.
double solid_angle_of(const SkyGrid& grid, int row);

}  // namespace isomarch
