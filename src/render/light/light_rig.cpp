#include "render/light/light_rig.h"

#include <algorithm>
#include <cmath>

#include "world/default_lights.h"

namespace isomarch {
namespace {

Lamp lamp_of(const Light& light, const dvec3& origin, float max_distance) {
  Lamp lamp{.radiance = light.radiance,
            .distant = light.kind == Light::Kind::sun,
            .position = light.position - origin,
            .softness = light.softness,
            .shadows = light.shadows,
            .shadow_distance = static_cast<float>(light.shadow_distance.value_or(max_distance))};
  if (lamp.distant) lamp.direction = glm::normalize(light.direction);
  if (light.kind == Light::Kind::spot) {
    lamp.direction = glm::normalize(light.position - light.target);
    const double angle = radians(light.angle_degrees);
    lamp.full_cosine = static_cast<float>(std::cos(angle * (1 - light.blend)));
    lamp.dark_cosine = std::min(static_cast<float>(std::cos(angle)), lamp.full_cosine - 1e-6f);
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

bool is_lit_by_sky(const World& world) {
  if (!world.lights) return false;
  if (world.lights->empty()) return world.integrator.type == IntegratorSettings::Type::path;
  return std::ranges::any_of(
      *world.lights, [](const Light& light) { return light.kind == Light::Kind::sky && light.radiance != vec3(0); });
}

LightRig make_light_rig(const World& world, const Camera& camera, const dvec3& origin, float max_distance) {
  LightRig rig;
  const std::vector<Light> lights = world.lights ? *world.lights : studio_lights(camera.right, camera.scene_size);
  if (lights.empty() && is_lit_by_sky(world)) rig.environment = {{.sky = vec3(1)}};
  for (const Light& light : lights) {
    if (light.radiance == vec3(0)) continue;
    if (light.kind == Light::Kind::ambient || light.kind == Light::Kind::sky) {
      merge_into_environment(light, rig.environment);
    } else {
      rig.lamps.push_back(lamp_of(light, origin, max_distance));
    }
  }
  return rig;
}

}  // namespace isomarch
