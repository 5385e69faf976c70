#include "render/light/atmosphere.h"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <cmath>

#include "math/color.h"

namespace isomarch {
namespace {

// In sunlight that shows white as white, the true sky is darker than people remember it, and than cameras show it.
constexpr float kSkyGain = 4;
// The sky at dusk has a thousandth of its light at noon. So below the mean luminance of a clear day the picture adapts,
// as an eye does: it makes up for this share of the lost stops, up to a greatest factor. After that, night falls.
constexpr float kDaylight = 0.075f;
constexpr float kAdaptedShare = 0.78f;
constexpr float kMostAdaptation = 1000;
// The sun's disc is shown this many times as bright as a white surface in its light. The true factor is 46,000, but
// that light already reaches surfaces and reflections from the lamp. This disc adds about a thousandth to it.
constexpr float kDiscRadiance = 50;

float largest_of(const vec3& color) { return std::max({color.x, color.y, color.z}); }

}  // namespace

std::shared_ptr<const SkyView> make_sky_view(Isa isa, const Atmosphere& atmosphere) {
  AirTables air{atmosphere.haze};
  tbb::parallel_for(0, air.optical_depth.rows, [&](int row) {
    ISOMARCH_DISPATCH(isa, tabulate_optical_depth)(row, air);
  });
  tbb::parallel_for(0, air.log_multiple.rows, [&](int row) {
    ISOMARCH_DISPATCH(isa, tabulate_multiple_scattering)(row, air);
  });

  auto sky = std::make_shared<SkyView>();
  const vec3 sun = sky->sun_direction = glm::normalize(atmosphere.sun_direction);
  const vec2 level(sun.x, sun.z);
  sky->sun_bearing = glm::length(level) > 1e-6f ? glm::normalize(level) : vec2(1, 0);
  tbb::parallel_for(0, SkyView::kRows, [&](int row) { ISOMARCH_DISPATCH(isa, tabulate_sky_view)(air, row, *sky); });

  const vec3 mean = ISOMARCH_DISPATCH(isa, mean_sky_color)(*sky);
  const float darkness = kDaylight / std::max(glm::dot(mean, kLuminanceWeights), 1e-20f);
  const float adaptation = std::clamp(std::pow(darkness, kAdaptedShare), 1.0f, kMostAdaptation);
  sky->gain = kSkyGain * adaptation;
  sky->sun_radiance = atmosphere.sun_radiance;

  // A sun straight overhead keeps the colour that it was given, and no sun becomes brighter than that.
  const auto transmittance = ISOMARCH_DISPATCH(isa, air_transmittance);
  vec3 tint = transmittance(air, sun.y) / transmittance(air, 1) * adaptation;
  tint /= std::max(largest_of(tint), 1.0f);
  // A little white makes a low sun burn out, as the true one would, and stand out from the glow around it.
  sky->disc = atmosphere.sun_radiance * (tint * kDiscRadiance + largest_of(tint));
  sky->sun_tint = tint * glm::smoothstep(-kSunRadius, kSunRadius, sun.y);
  sky->ground = kGroundAlbedo * atmosphere.sun_radiance * (mean * sky->gain + sky->sun_tint * std::max(sun.y, 0.0f));
  return sky;
}

}  // namespace isomarch
