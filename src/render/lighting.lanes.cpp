#include "render/lighting.lanes.h"

#include "render/soft_shadow.lanes.h"

ISOMARCH_LANES_BEGIN
namespace {

void add_sun(Workspace& work, const Light& sun, const Surface& surface, Points& sum) {
  const vec3 direction = glm::normalize(sun.direction);
  ShadowRays rays;
  rays.softness = sun.softness;
  rays.lanes = 0;
  for (const int i : vectors_in(surface.lanes)) {
    rays.lanes |= lanes_of(dot(load(surface.patch.normal, i), direction) > 0.0f, i) & surface.lanes;
  }
  Floats visibility;
  if (sun.shadows) {
    fill(rays.direction, direction);
    fill(rays.length, static_cast<float>(sun.shadow_distance.value_or(work.stage.max_distance)));
    find_visibility(work, surface, rays, visibility);
  } else {
    fill(visibility, 1);
  }
  for (const int i : vectors_in(rays.lanes)) {
    const Float share = dot(load(surface.patch.normal, i), direction) * load(visibility, i);
    store(fma(sun.radiance, select(load(rays.lanes, i), share, 0.0f), load(sum, i)), sum, i);
  }
}

}  // namespace

void gather_light(Workspace& work, const Surface& surface, Points& sum) {
  fill(sum, vec3(0));
  for (const Light& light : work.stage.lights) {
    if (light.kind == Light::Kind::sun) {
      add_sun(work, light, surface, sum);
    } else {
      for (const int i : vectors_in(surface.lanes)) store(load(sum, i) + light.radiance, sum, i);
    }
  }
}

ISOMARCH_LANES_END
