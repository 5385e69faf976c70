#include "render/light/light_rig.h"

#include <algorithm>
#include <cmath>

#include "render/light/atmosphere.h"
#include "world/default_lights.h"

namespace isomarch {
namespace {

// A narrow lamp fades as its penumbra meets the horizon, which rounds off the terminator on a curved surface. A wide
// one would darken a whole floor so. The fade is given up between these two values of `softness`.
constexpr float kNarrowSoftness = 0.125f;
constexpr float kWideSoftness = 0.2f;

// A square area light's shadow targets divide each side into this many parts. A long one has about as many targets.
constexpr double kSquareDivisions = 3;
constexpr double kMostDivisions = 8;

// `axis` is the lamp's direction. The width is level, and along x if the light points straight up or down.
LampRectangle rectangle_of(const dvec2& size, const dvec3& centre, const dvec3& axis) {
  const dvec3 level = glm::cross(dvec3(0, 1, 0), axis);
  const dvec3 across = glm::length(level) > 1e-9 ? glm::normalize(level) : dvec3(1, 0, 0);
  const dvec3 width = across * size.x;
  const dvec3 height = glm::cross(axis, across) * size.y;
  LampRectangle rectangle{width / 2.0, height / 2.0};

  const double wanted =
      std::max(std::sqrt(size.x * size.y) / kSquareDivisions, std::max(size.x, size.y) / kMostDivisions);
  const glm::ivec2 parts(glm::round(size / wanted));
  const int longer = size.x > size.y ? 0 : 1;
  const int along = parts[longer];
  const int over = parts[1 - longer];
  const auto add_target = [&](double share_along, double share_over) {
    const dvec2 place = (longer == 0 ? dvec2(share_along, share_over) : dvec2(share_over, share_along)) - 0.5;
    rectangle.targets.push_back({centre + width * place.x + height * place.y});
  };
  // The targets reach every side, so that some are above any horizon that a part of the rectangle is above.
  if (over == 0) {
    // On a thin strip they zigzag. Their penumbras then overlap, and leave no streaks.
    for (int i = 0; i <= 2 * along; i++) add_target(0.5 * i / along, i % 2);
  } else {
    for (int row = 0; row <= over; row++) {
      for (int i = 0; i <= along; i++) add_target(1.0 * i / along, 1.0 * row / over);
    }
  }
  rectangle.spacing = static_cast<float>(size[longer] / along);
  // The gain is (n + 1) / n, for the number n of spacings in a side.
  rectangle.gain = 1 + 2.0f / static_cast<float>(along + (over == 0 ? along : over));
  return rectangle;
}

Lamp lamp_of(const Light& light, const dvec3& origin, float max_distance) {
  Lamp lamp{.radiance = light.radiance,
            .distant = light.kind == Light::Kind::sun,
            .position = light.position - origin,
            .softness = light.softness,
            .least_softness = light.softness * (1 - glm::smoothstep(kNarrowSoftness, kWideSoftness, light.softness)),
            .shadows = light.shadows,
            .shadow_distance = static_cast<float>(light.shadow_distance.value_or(max_distance))};
  if (lamp.distant) lamp.direction = glm::normalize(light.direction);
  if (light.kind == Light::Kind::spot) {
    lamp.direction = glm::normalize(light.position - light.target);
    const double angle = radians(light.angle_degrees);
    lamp.full_cosine = static_cast<float>(std::cos(angle * (1 - light.blend)));
    lamp.dark_cosine = std::min(static_cast<float>(std::cos(angle)), lamp.full_cosine - 1e-6f);
  }
  if (light.kind == Light::Kind::area) {
    const dvec3 axis = glm::normalize(light.position - light.target);
    lamp.direction = axis;
    lamp.rectangle = rectangle_of(light.size, light.position - origin, axis);
  }
  return lamp;
}

void merge_into_environment(const Light& light, std::vector<EnvironmentLight>& environment) {
  auto light_around = std::ranges::find(environment, light.occlusion, &EnvironmentLight::reach);
  if (light_around == environment.end()) light_around = environment.insert(light_around, {.reach = light.occlusion});
  (light.kind == Light::Kind::sky ? light_around->sky : light_around->uniform) += light.radiance;
}

}  // namespace

EnvironmentLight LightRig::total_environment() const {
  EnvironmentLight whole;
  for (const EnvironmentLight& light_around : environment) {
    whole.uniform += light_around.uniform;
    whole.sky += light_around.sky;
  }
  return whole;
}

bool LightRig::shows_through_glass() const {
  return std::ranges::any_of(lamps, [](const Lamp& lamp) { return lamp.rectangle || lamp.in_background; });
}

bool is_lit_by_sky(const World& world) {
  if (!world.lights) return false;
  if (world.lights->empty()) return world.integrator.type == IntegratorSettings::Type::path;
  return std::ranges::any_of(
      *world.lights, [](const Light& light) { return light.kind == Light::Kind::sky && light.radiance != vec3(0); });
}

LightRig make_light_rig(const World& world, const Sky* sky, const Camera& camera, const dvec3& origin,
                        float max_distance) {
  LightRig rig;
  std::vector<Light> lights = world.lights ? *world.lights : studio_lights(camera.right, camera.scene_size);
  const auto first_sun = std::ranges::find(lights, Light::Kind::sun, &Light::kind);
  if (world.background.sky_view && first_sun != lights.end())
    first_sun->radiance *= world.background.sky_view->sun_tint;
  if (lights.empty() && is_lit_by_sky(world)) rig.environment = {{.sky = vec3(1)}};
  for (const Light& light : lights) {
    if (light.radiance == vec3(0)) continue;
    if (light.kind == Light::Kind::ambient || light.kind == Light::Kind::sky) {
      merge_into_environment(light, rig.environment);
    } else {
      rig.lamps.push_back(lamp_of(light, origin, max_distance));
    }
  }
  if (sky == nullptr) return rig;
  for (const SkySun& sun : sky->suns) {
    rig.lamps.push_back({.radiance = sun.radiance * rig.total_environment().sky,
                         .direction = sun.direction,
                         .softness = sun.softness,
                         .shadow_distance = max_distance,
                         .in_background = sun.radiance});
  }
  return rig;
}

}  // namespace isomarch
