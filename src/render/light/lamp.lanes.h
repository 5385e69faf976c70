// What a lamp sends to points in space, before any shadow.
#pragma once

#include "math/vector.lanes.h"
#include "render/light/rectangle.lanes.h"

ISOMARCH_LANES_BEGIN

struct Incidence {
  Vec3 direction;  // toward the lamp, of unit length
  Float distance;  // as far as its shadow ray goes
  Vec3 radiance;   // what a white surface that faced it would show
};

HWY_INLINE Incidence incidence(const Lamp& lamp, const Vec3& point) {
  if (lamp.distant) return {lamp.direction, lamp.shadow_distance, lamp.radiance};
  if (lamp.rectangle) {
    // An area light acts as a point light in the mean direction of its light.
    const Vec3 sum = vector_form_factor(lamp, point);
    const Float share = length(sum);
    const Vec3 mean = select(share > 1e-15f, normalize(sum), lamp.direction);
    return {mean, max(distance_to_plane(lamp, point, mean), 1e-15f), Vec3(lamp.radiance) * share};
  }
  const Vec3 toward = Vec3(lamp.position) - point;
  const Float distance = max(length(toward), 1e-15f);
  const Vec3 direction = toward / distance;
  const Float beam = smoothstep(lamp.dark_cosine, lamp.full_cosine, dot(direction, lamp.direction));
  return {direction, distance, min(Vec3(lamp.radiance) * (beam / square(distance)), 1e30f)};
}

ISOMARCH_LANES_END
