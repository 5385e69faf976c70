#include "render/camera.lanes.h"

#include <algorithm>

ISOMARCH_LANES_BEGIN
namespace {

// The change, across `direction`, that turns it into the line along direction + nudge.
HWY_INLINE Vec3 turn(const Vec3& direction, const Vec3& nudge) {
  const Float along = dot(direction, nudge);
  return fma(direction, -along, nudge) / max(1.0f + along, 0.1f);
}

}  // namespace

void cast_rays(const Camera& camera, const FilmPoints& film, Rays& rays) {
  const vec3 right = camera.right * film.spacing;
  const vec3 down = camera.down * film.spacing;
  const float pixel = glm::length(right);
  const Vec3 zero(0.0f);
  rays.lanes = film.lanes;
  for (int i = 0; i < kPacketSize; i += kLanes) {
    const Float x = load(film.x, i) - camera.centre.x;
    const Float y = load(film.y, i) - camera.centre.y;
    if (camera.projection == CameraSettings::Projection::orthographic) {
      store(fma(camera.right, x, fma(camera.down, y, camera.position)), rays.origin, i);
      store(Vec3(camera.forward), rays.direction, i);
      store(Vec3(right), rays.dx.origin, i);
      store(Vec3(down), rays.dy.origin, i);
      store(zero, rays.dx.direction, i);
      store(zero, rays.dy.direction, i);
      store(std::min(pixel, kWidestSpread * 2 * camera.centre.y * glm::length(camera.down)), rays.width, i);
      store(0.0f, rays.spread, i);
    } else {
      const Vec3 through = fma(camera.right, x, fma(camera.down, y, camera.forward));
      const Float shrink = 1.0f / length(through);
      const Vec3 direction = through * shrink;
      store(Vec3(camera.position), rays.origin, i);
      store(direction, rays.direction, i);
      store(zero, rays.dx.origin, i);
      store(zero, rays.dy.origin, i);
      store(turn(direction, Vec3(right) * shrink), rays.dx.direction, i);
      store(turn(direction, Vec3(down) * shrink), rays.dy.direction, i);
      // Nothing finer than the rounding of the camera's own position can be resolved.
      store(1e-6f * camera.distance, rays.width, i);
      store(min(pixel * shrink, kWidestSpread), rays.spread, i);
    }
  }
}

ISOMARCH_LANES_END
