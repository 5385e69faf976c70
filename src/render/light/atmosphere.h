// The Earth's sky as it is seen from the ground, after Hillaire (2020). Three tables are made in turn: the optical
// depth toward the sun, the light that has been scattered more than once, and from those the sky in each direction.
#pragma once

#include <array>
#include <memory>
#include <vector>

#include "math/isa.h"
#include "world/world.h"

namespace isomarch {

struct ColorTable {
  ColorTable(int columns, int rows) : columns(columns), rows(rows) {
    for (std::vector<float>& plane : color) plane.resize(static_cast<size_t>(columns) * rows);
  }

  int columns, rows;  // the columns are a multiple of every vector's length
  std::array<std::vector<float>, 3> color;
};

// What the air does to a white sun of intensity 1. Rows go by height, and columns by the sun's elevation.
struct AirTables {
  float haze;
  ColorTable optical_depth{64, 32};  // from there out to space
  ColorTable log_multiple{32, 12};   // the logarithm of the mean radiance there of light that was scattered before
};

// The sky above the horizon. Rows go by the square root of the elevation, which puts most of them low down, and columns
// by the sine of half the angle around from the sun.
struct SkyView {
  static constexpr int kColumns = 32;
  static constexpr int kRows = 96;

  vec3 sun_direction;  // of unit length
  vec2 sun_bearing;    // its x and z, of unit length
  // The glow around the sun is too narrow for a table. So the haze's single scattering is kept apart, without its phase
  // function.
  ColorTable smooth{kColumns, kRows}, glow{kColumns, kRows};
  float gain = 1;        // includes the eye's adaptation
  vec3 sun_radiance{1};  // before the air has reddened it
  vec3 ground{0};
  vec3 disc{0};      // the radiance of the sun's disc
  vec3 sun_tint{1};  // what the sun's light is multiplied by
};

inline constexpr float kSunRadius = 0.00465f;  // in radians
inline constexpr float kGroundAlbedo = 0.2f;

std::shared_ptr<const SkyView> make_sky_view(Isa isa, const Atmosphere& atmosphere);

ISOMARCH_KERNEL(void tabulate_optical_depth(int row, AirTables& air))
ISOMARCH_KERNEL(void tabulate_multiple_scattering(int row, AirTables& air))
ISOMARCH_KERNEL(void tabulate_sky_view(const AirTables& air, int row, SkyView& sky))
// The share of the sun's light that reaches the viewer from an elevation with this sine, or from the horizon if that is
// higher.
ISOMARCH_KERNEL(vec3 air_transmittance(const AirTables& air, float sine))
// The mean of the tables over the upper hemisphere, before any gain.
ISOMARCH_KERNEL(vec3 mean_sky_color(const SkyView& sky))

}  // namespace isomarch
