#include "render/light/atmosphere.lanes.h"

#include <cmath>

#include "math/color.h"
#include "render/sampling/bilinear.lanes.h"
#include "render/sampling/directions.lanes.h"
#include "render/sampling/henyey_greenstein.lanes.h"

ISOMARCH_LANES_BEGIN
namespace {

// Lengths are in kilometres. The air's coefficients are Hillaire's. Ozone absorbs more red than his does at 680 nm, as
// it does across a screen's red primary; without that, twilight is too red.
constexpr float kPlanetRadius = 6360;
constexpr float kAirDepth = 100;
constexpr float kViewerHeight = 0.3f;
constexpr vec3 kRayleighScattering{5.802e-3f, 13.558e-3f, 33.1e-3f};
constexpr float kRayleighHeight = 8;
constexpr vec3 kOzoneAbsorption{2.1e-3f, 2.6e-3f, 0.12e-3f};
constexpr float kOzoneHeight = 25;
constexpr float kOzoneHalfDepth = 15;
// At a `haze` of 1.
constexpr vec3 kMieExtinction{0.013f, 0.017f, 0.022f};
constexpr float kMieAlbedo = 0.9f;
constexpr float kMieHeight = 1.2f;
constexpr float kMieAnisotropy = 0.72f;
// The largest particles diffract this share of the light into a narrow aureole.
constexpr float kAureoleShare = 0.06f;
constexpr float kAureoleAnisotropy = 0.96f;

// For each kilometre.
struct AirSample {
  Vec3 rayleigh, mie, extinction;
};

HWY_INLINE AirSample air_at(Float height, float haze) {
  const Vec3 rayleigh = Vec3(kRayleighScattering) * exp(height * (-1 / kRayleighHeight));
  const Vec3 mie = Vec3(kMieExtinction) * (haze * exp(height * (-1 / kMieHeight)));
  const Float ozone = max(1.0f - abs(height - kOzoneHeight) * (1 / kOzoneHalfDepth), 0.0f);
  return {rayleigh, mie * kMieAlbedo, fma(kOzoneAbsorption, ozone, rayleigh + mie)};
}

HWY_INLINE Vec3 exp_of_each(const Vec3& v) { return {exp(v.x), exp(v.y), exp(v.z)}; }
HWY_INLINE Vec3 quotient(const Vec3& a, const Vec3& b) { return {a.x / b.x, a.y / b.y, a.z / b.z}; }
HWY_INLINE Float height_of(const Vec3& point) { return max(length(point) - kPlanetRadius, 0.0f); }

// The sine of the horizon's elevation, which is negative.
HWY_INLINE Float horizon_from(Float height) {
  return -sqrt(height * (height + 2 * kPlanetRadius)) / (height + kPlanetRadius);
}

// From a height, at an elevation with this sine, to the top of the air.
HWY_INLINE Float distance_to_space(Float height, Float sine) {
  const Float rise = (height + kPlanetRadius) * sine;
  return sqrt(fma(kAirDepth - height, height + (kAirDepth + 2 * kPlanetRadius), square(rise))) - rise;
}

// A place in a table runs from 0 to 1 both ways.
HWY_INLINE Float across(const ColorTable& table, int column) {
  return to_float(lane_index() + column) / static_cast<float>(table.columns - 1);
}
HWY_INLINE Float down(const ColorTable& table, int row) {
  return static_cast<float>(row) / static_cast<float>(table.rows - 1);
}
HWY_INLINE Bilinear place_in(const ColorTable& table, Float u, Float v) {
  return {u * static_cast<float>(table.columns - 1), v * static_cast<float>(table.rows - 1), table.columns, table.rows};
}
HWY_INLINE Vec3 read(const ColorTable& table, const Bilinear& place) {
  return {place.read(table.color[0].data()), place.read(table.color[1].data()), place.read(table.color[2].data())};
}
HWY_INLINE void write(const Vec3& color, ColorTable& table, int column, int row) {
  const size_t at = static_cast<size_t>(row) * table.columns + column;
  store(color.x, &table.color[0][at]);
  store(color.y, &table.color[1][at]);
  store(color.z, &table.color[2][at]);
}

// `sine` is that of the sun's elevation. Both tables go by square roots, so they are finest low down and near the
// horizon.
HWY_INLINE Vec3 sunlight_at(const AirTables& air, Float height, Float sine) {
  const Float horizon = horizon_from(height);
  const Float u = sqrt(max(sine - horizon, 0.0f) / (1.0f - horizon));
  const Vec3 depth = read(air.optical_depth, place_in(air.optical_depth, u, sqrt(height * (1 / kAirDepth))));
  return exp_of_each(-depth) * smoothstep(-2 * kSunRadius, 2 * kSunRadius, sine - horizon);
}

HWY_INLINE Vec3 multiple_at(const AirTables& air, Float height, Float sine) {
  const Float u = fma(copysign(sqrt(abs(sine)), sine), 0.5f, 0.5f);
  return exp_of_each(read(air.log_multiple, place_in(air.log_multiple, u, sqrt(height * (1 / kAirDepth)))));
}

// Calls visit(height, sine of the sun's elevation, air, weight) along a ray. Scattering times the weight is the share
// of the light there that reaches the ray's start. Returns the transmittance of the whole ray.
template <typename Visit>
HWY_INLINE Vec3 walk_air(float haze, Float height, const Vec3& direction, Float distance, const Vec3& sun, int steps,
                         const Visit& visit) {
  Vec3 transmittance = vec3(1);
  // The steps lengthen evenly, because the air is thickest near the start of most rays.
  const Float unit = distance / static_cast<float>(steps * steps);
  for (int step = 0; step < steps; step++) {
    const auto before = static_cast<float>(step);
    const Vec3 point = fma(direction, unit * (before * (before + 1) + 0.5f), Vec3(0.0f, height + kPlanetRadius, 0.0f));
    const AirSample air = air_at(height_of(point), haze);
    const Vec3 depth = air.extinction * (unit * (2 * before + 1));
    // This is (1 - exp(-depth)) / depth, by a form that keeps its precision in the thinnest air.
    const Vec3 passed = exp_of_each(-depth);
    const Vec3 mean =
        select(largest(depth) > 0.01f, quotient(Vec3(1.0f) - passed, max(depth, 1e-9f)), fma(depth, -0.5f, vec3(1)));
    visit(height_of(point), dot(normalize(point), sun), air, transmittance * mean * (unit * (2 * before + 1)));
    transmittance *= passed;
  }
  return transmittance;
}

HWY_INLINE Vec3 direction_with(Float sine, Float cosine_around) {
  const Float level = other_leg(sine);
  return {level * cosine_around, sine, level * other_leg(cosine_around)};
}

// The light of the air under a white sun of intensity 1.
HWY_INLINE Vec3 true_airlight(const SkyView& sky, const Vec3& direction, float aureole) {
  const Vec2 level(direction.x, direction.z);
  const Float u = 0.5f * length(level / max(length(level), 1e-15f) - sky.sun_bearing);
  const Float v = sqrt(max(1.0f - acos(direction.y) * (2 / kPi), 0.0f));
  const Bilinear place = place_in(sky.smooth, u, v);
  const Float cosine = dot(direction, sky.sun_direction);
  const Float phase =
      mix(henyey_greenstein(cosine, kMieAnisotropy), henyey_greenstein(cosine, kAureoleAnisotropy), aureole);
  return fma(read(sky.glow, place), phase, read(sky.smooth, place));
}

HWY_INLINE Vec3 shown_airlight(const SkyView& sky, const Vec3& direction, float aureole) {
  // Near a low sun the sky is many times as bright as elsewhere. As a photographer's graduated filter does, this holds
  // it back to about white. Each channel is dimmed partly by its own value, so the brightest orange turns yellow.
  constexpr float kBrightest = 1.35f;
  const Vec3 light = true_airlight(sky, direction, aureole) * sky.gain;
  const Vec3 level = mix(light, Vec3(dot(light, kLuminanceWeights)), 0.5f);
  return quotient(light, fma(level, 1 / kBrightest, vec3(1))) * sky.sun_radiance;
}

}  // namespace

void tabulate_optical_depth(int row, AirTables& air) {
  constexpr int kSteps = 48;
  const Float height = square(down(air.optical_depth, row)) * kAirDepth;
  for (int column = 0; column < air.optical_depth.columns; column += kLanes) {
    const Float sine = mix(horizon_from(height), 1.0f, square(across(air.optical_depth, column)));
    const Vec3 direction = direction_with(sine, 1.0f);
    const Float unit = distance_to_space(height, sine) * (1.0f / (kSteps * kSteps));
    Vec3 depth = vec3(0);
    for (int step = 0; step < kSteps; step++) {
      const auto before = static_cast<float>(step);
      const Vec3 point =
          fma(direction, unit * (before * (before + 1) + 0.5f), Vec3(0.0f, height + kPlanetRadius, 0.0f));
      depth = fma(air_at(height_of(point), air.haze).extinction, unit * (2 * before + 1), depth);
    }
    write(depth, air.optical_depth, column, row);
  }
}

// After its first scattering, light is taken to go every way alike, and to be the same throughout the air nearby. Each
// further scattering then returns the same share of it, and the sum of them all is a geometric series.
void tabulate_multiple_scattering(int row, AirTables& air) {
  constexpr int kElevations = 12;
  constexpr int kBearings = 3;  // on one side of the sun
  constexpr int kSteps = 14;
  const Float height = clamp(square(down(air.log_multiple, row)) * kAirDepth, 0.01f, kAirDepth - 0.01f);
  for (int column = 0; column < air.log_multiple.columns; column += kLanes) {
    const Float root = fma(across(air.log_multiple, column), 2.0f, -1.0f);
    const Vec3 sun = direction_with(root * abs(root), 1.0f);
    Vec3 once = vec3(0);
    Vec3 returned = vec3(0);
    for (int way = 0; way < kElevations * kBearings; way++) {
      const int ring = way / kBearings;
      const Float sine = (2 * static_cast<float>(ring) + 1) / kElevations - 1;
      const Vec3 direction =
          direction_with(sine, std::cos(kPi * (static_cast<float>(way % kBearings) + 0.5f) / kBearings));
      const Mask lands = sine < horizon_from(height);
      const Float rise = (height + kPlanetRadius) * sine;
      const Float to_ground = -rise - sqrt(max(square(rise) - height * (height + 2 * kPlanetRadius), 0.0f));
      const Float distance = select(lands, to_ground, distance_to_space(height, sine));
      const auto add = [&](Float there, Float sun_sine, const AirSample& sample, const Vec3& weight) HWY_ATTR {
        const Vec3 scattered = (sample.rayleigh + sample.mie) * weight;
        // A sun of intensity 1 has an irradiance of pi, which is spread over 4 pi.
        once += scattered * sunlight_at(air, there, sun_sine) * 0.25f;
        returned += scattered;
      };
      const Vec3 passed = walk_air(air.haze, height, direction, distance, sun, kSteps, add);
      once += passed * sunlight_at(air, 0.0f, sun.y) * select(lands, kGroundAlbedo * max(sun.y, 0.0f), 0.0f);
    }
    const Vec3 sum = quotient(once, Vec3(static_cast<float>(kElevations * kBearings)) - returned) + vec3(1e-12f);
    write({log(sum.x), log(sum.y), log(sum.z)}, air.log_multiple, column, row);
  }
}

void tabulate_sky_view(const AirTables& air, int row, SkyView& sky) {
  constexpr int kSteps = 32;
  const Float sine = sin(square(down(sky.smooth, row)) * (0.5f * kPi));
  const Vec3 sun = direction_with(sky.sun_direction.y, 1.0f);
  for (int column = 0; column < SkyView::kColumns; column += kLanes) {
    const Vec3 direction = direction_with(sine, 1.0f - 2.0f * square(across(sky.smooth, column)));
    // Rayleigh's phase function, times the sun's irradiance of pi.
    const Float phase = (1.0f + square(dot(direction, sun))) * (3.0f / 16);
    Vec3 smooth = vec3(0);
    Vec3 glow = vec3(0);
    const auto add = [&](Float there, Float sun_sine, const AirSample& sample, const Vec3& weight) HWY_ATTR {
      const Vec3 sunlight = sunlight_at(air, there, sun_sine);
      smooth +=
          fma(sample.rayleigh * sunlight, phase, (sample.rayleigh + sample.mie) * multiple_at(air, there, sun_sine)) *
          weight;
      glow += sample.mie * sunlight * weight * kPi;
    };
    walk_air(air.haze, kViewerHeight, direction, distance_to_space(kViewerHeight, sine), sun, kSteps, add);
    write(smooth, sky.smooth, column, row);
    write(glow, sky.glow, column, row);
  }
}

vec3 air_transmittance(const AirTables& air, float sine) {
  const Vec3 passed = sunlight_at(air, kViewerHeight, max(Float(sine), 0.0f));
  return {first_lane(passed.x), first_lane(passed.y), first_lane(passed.z)};
}

vec3 mean_sky_color(const SkyView& sky) {
  // The directions are a Fibonacci lattice.
  constexpr int kCount = 1024;
  Vec3 sum = vec3(0);
  for (int i = 0; i < kCount; i += kLanes) {
    const Float index = to_float(lane_index() + i) + 0.5f;
    const Float sine = index * (1.0f / kCount);
    const Vec2 turn = on_circle(2 * kPi * fract(index * 0.618034f)) * other_leg(sine);
    sum += true_airlight(sky, {dot(turn, sky.sun_bearing), sine, cross(turn, sky.sun_bearing)}, 0);
  }
  return vec3(sum_of_lanes(sum.x), sum_of_lanes(sum.y), sum_of_lanes(sum.z)) * (1.0f / kCount);
}

Vec3 airlight(const SkyView& sky, const Vec3& direction) { return shown_airlight(sky, direction, 0); }

Vec3 atmosphere_color(const SkyView& sky, const Vec3& direction) {
  // The ground is seen through more and more air toward the horizon. Half of it shows at this sine below.
  constexpr float kHalfVeiled = 0.012f;
  const Float below = max(-direction.y, 0.0f);
  return mix(shown_airlight(sky, direction, kAureoleShare), sky.ground,
             below * (1 + kHalfVeiled) / (below + kHalfVeiled));
}

Vec3 sun_disc(const SkyView& sky, const Vec3& direction, Float pixel) {
  const Float blur = max(pixel, 0.1f * kSunRadius);
  const Float radius = max(blur, kSunRadius);
  const Float within = (radius - length(direction - sky.sun_direction)) / blur;
  if (!any(within > -1.0f)) return vec3(0);
  // The disc is far above white, so its edge needs a long toe to look smooth. A pixel that is wider than the disc
  // spreads its light.
  const Float cover = square(smoothstep(-1.0f, 1.0f, within)) * smoothstep(-1.0f, 1.0f, direction.y / blur);
  return Vec3(sky.disc) * (cover * square(kSunRadius / radius));
}

ISOMARCH_LANES_END
