#include "render/shadow/sphere_shadow.lanes.h"

ISOMARCH_LANES_BEGIN

void shade_by_spheres(std::span<const ShadowSphere> spheres, const Surface& surface, const ShadowRays& rays,
                      Floats& visibility) {
  for (const int i : vectors_in(rays.lanes)) {
    const SurfacePoint point = load(surface.patch, i);
    const Vec3 direction = load(rays.direction, i);
    const Float pixel = load(surface.patch.width, i);
    const Float footprint = least_penumbra(point, direction, pixel);
    const Float end = load(rays.length, i);
    Float least = 1.0f;
    for (const ShadowSphere& sphere : spheres) {
      const Vec3 toward = Vec3(sphere.centre) - point.position;
      const Float along = dot(toward, direction);
      // To the ray's nearest point, which is its end when that comes first.
      const Float t = min(along, end);
      const Vec3 across = fma(direction, -t, toward);
      const Float squared = dot(across, across);
      const Float width = rays.softness.width(t, end, i);
      const Float clearance = sphere.fast
                                  ? (squared - square(sphere.radius)) / max(width, 2 * sphere.radius * footprint)
                                  : (sqrt(squared) - sphere.radius) / max(width, footprint);
      // From within a sphere, only a lamp that is in it too can be seen.
      const Vec3 to_end = fma(direction, -end, toward);
      const Mask within = length(toward) < sphere.radius + select(load(surface.inside, i), pixel, -pixel);
      const Float enclosed = select(length(to_end) < sphere.radius, Float(1.0f), 0.0f);
      least = min(least, select(within, enclosed, select(along > 0.0f, clearance, 1.0f)));
    }
    store(min(load(visibility, i), rays.softness.visibility(least)), visibility, i);
  }
}

ISOMARCH_LANES_END
