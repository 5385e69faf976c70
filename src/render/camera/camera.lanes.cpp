#include "render/camera/camera.lanes.h"

#include <algorithm>

#include "math/elementary.lanes.h"
#include "render/sampling/directions.lanes.h"

ISOMARCH_LANES_BEGIN
namespace {

// Nothing finer than the rounding of the camera's own position can be resolved. The width is never 0, even for a camera
// that stands on the tape's origin.
float rounding_width(const Camera& camera) {
  constexpr float kShare = 1e-6f;
  return kShare * std::max(glm::length(camera.position), kShare * camera.distance);
}

// Returns the vector, perpendicular to `direction`, that must be added to it to point along direction + nudge.
HWY_INLINE Vec3 turn(const Vec3& direction, const Vec3& nudge) {
  const Float along = dot(direction, nudge);
  return fma(direction, -along, nudge) / max(1.0f + along, 0.1f);
}

// A panorama is in focus on a sphere, so its lens faces along each ray.
HWY_INLINE Vec3 lens_axis(const Camera& camera, const Vec3& direction) {
  return camera.projection == CameraSettings::Projection::panorama ? direction : Vec3(camera.forward);
}

HWY_INLINE Vec3 above_floors(const Camera& camera, Vec3 origin) {
  for (const Ground& floor : camera.floors) {
    const Float depth = -(dot(floor.normal, origin) + floor.offset);
    const Float back = (depth + glm::length(camera.down)) / glm::dot(floor.normal, camera.forward);
    origin = select(depth > 0.0f, fma(camera.forward, back, origin), origin);
  }
  return origin;
}

void cast_panorama(const Camera& camera, const FilmPoints& film, Rays& rays) {
  const vec2 pixel(glm::length(camera.right), glm::length(camera.down));
  const Vec3 right = camera.right / pixel.x;
  const Vec3 down = camera.down / pixel.y;
  for (int i = 0; i < kPacketSize; i += kLanes) {
    const Vec2 around = on_circle((load(film.x, i) - camera.centre.x) * pixel.x);
    const Vec2 below = on_circle((load(film.y, i) - camera.centre.y) * pixel.y);
    const Vec3 level = fma(camera.forward, around.x, right * around.y);
    const Vec3 sideways = fma(camera.forward, -around.y, right * around.x);
    store(fma(level, below.x, down * below.y), rays.direction, i);
    store(sideways * (below.x * (pixel.x * film.spacing)), rays.dx.direction, i);
    store(fma(level, -below.y, down * below.x) * (pixel.y * film.spacing), rays.dy.direction, i);
  }
  fill(rays.origin, camera.position);
  fill(rays.dx.origin, vec3(0));
  fill(rays.dy.origin, vec3(0));
  fill(rays.width, rounding_width(camera));
  fill(rays.spread, std::min(std::min(pixel.x, pixel.y) * film.spacing, kWidestSpread));
}

}  // namespace

void cast_rays(const Camera& camera, const FilmPoints& film, Rays& rays) {
  const vec3 right = camera.right * film.spacing;
  const vec3 down = camera.down * film.spacing;
  const float pixel = glm::length(right);
  const float least_width = rounding_width(camera);
  const Vec3 zero(0.0f);
  rays.lanes = film.lanes;
  if (camera.projection == CameraSettings::Projection::panorama) return cast_panorama(camera, film, rays);
  for (int i = 0; i < kPacketSize; i += kLanes) {
    const Float x = load(film.x, i) - camera.centre.x;
    const Float y = load(film.y, i) - camera.centre.y;
    if (camera.projection == CameraSettings::Projection::orthographic) {
      store(above_floors(camera, fma(camera.right, x, fma(camera.down, y, camera.position))), rays.origin, i);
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
      store(least_width, rays.width, i);
      store(min(pixel * shrink, kWidestSpread), rays.spread, i);
    }
  }
}

Float distance_to_focus(const Camera& camera, const Vec3& direction) {
  return camera.focus / dot(direction, lens_axis(camera, direction));
}

void move_on_lens(const Camera& camera, const Vec2& place, Rays& rays, int i) {
  const Vec3 direction = load(rays.direction, i);
  const Vec3 shift = Basis(lens_axis(camera, direction)).to_world({place.x, place.y, 0.0f}) * camera.aperture;
  store(load(rays.origin, i) + shift, rays.origin, i);
  store(normalize(direction * distance_to_focus(camera, direction) - shift), rays.direction, i);
}

Vec2 film_point_of(const Camera& camera, const Vec3& offset) {
  const vec2 per_pixel = 1.0f / vec2(glm::length(camera.right), glm::length(camera.down));
  Vec2 across(dot(offset, camera.right * per_pixel.x), dot(offset, camera.down * per_pixel.y));
  const Float ahead = dot(offset, camera.forward);
  if (camera.projection == CameraSettings::Projection::perspective) {
    across = across / max(ahead, 1e-3f * length(offset) + 1e-30f);
  } else if (camera.projection == CameraSettings::Projection::panorama) {
    across = {atan2(across.x, ahead), atan2(across.y, length(Vec2(across.x, ahead)))};
  }
  return across * per_pixel + camera.centre;
}

ISOMARCH_LANES_END
