#include "render/light_rig.h"

#include <algorithm>
#include <cmath>

namespace isomarch {
namespace {

// A warm key from over the camera's left shoulder, a cool fill from its right, a rim from behind, and the open air.
// Only the key casts shadows, so the others show the form of a solid from within it too.
std::vector<Light> studio_lights(const Camera& camera) {
  const dvec3 right = glm::normalize(camera.right);
  const dvec3 up(0, 1, 0);
  const dvec3 back = glm::cross(right, up);
  return {
      {.radiance = {0.98f, 0.89f, 0.76f}, .direction = -0.75 * right + 0.85 * up + 0.5 * back, .softness = 0.12f},
      {.radiance = {0.08f, 0.095f, 0.125f}, .direction = 0.8 * right + 0.1 * up + 0.6 * back, .shadows = false},
      {.radiance = {0.2f, 0.22f, 0.26f}, .direction = 0.7 * right + 0.2 * up - 0.75 * back, .shadows = false},
      {.kind = Light::Kind::ambient, .radiance = {0.13f, 0.15f, 0.19f}, .occlusion = 0.15f * camera.distance},
  };
}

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

void add_to_domes(const Light& light, std::vector<Dome>& domes) {
  auto dome = std::ranges::find(domes, light.occlusion, &Dome::reach);
  if (dome == domes.end()) dome = domes.insert(dome, {.reach = light.occlusion});
  (light.kind == Light::Kind::sky ? dome->sky : dome->uniform) += light.radiance;
}

}  // namespace

Dome LightRig::whole_dome() const {
  Dome whole;
  for (const Dome& dome : domes) {
    whole.uniform += dome.uniform;
    whole.sky += dome.sky;
  }
  return whole;
}

LightRig make_light_rig(const World& world, const Camera& camera, const dvec3& origin, float max_distance) {
  LightRig rig;
  const std::vector<Light> lights = world.lights ? *world.lights : studio_lights(camera);
  if (lights.empty() && world.integrator.type == IntegratorSettings::Type::path) rig.domes = {{.sky = vec3(1)}};
  for (const Light& light : lights) {
    if (light.radiance == vec3(0)) continue;
    if (light.kind == Light::Kind::ambient || light.kind == Light::Kind::sky) {
      add_to_domes(light, rig.domes);
    } else {
      rig.lamps.push_back(lamp_of(light, origin, max_distance));
    }
  }
  return rig;
}

}  // namespace isomarch
