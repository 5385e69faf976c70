#include "render/transport/spawn.lanes.h"

#include "render/sampling/directions.lanes.h"

ISOMARCH_LANES_BEGIN
namespace {

// Reflection and refraction both give the direction scale x direction + push x normal. This returns it with its
// differentials. `rate` is the derivative of `push` with respect to the cosine of incidence.
HWY_INLINE DifferentialVector turned(const DifferentialVector& ray, const DifferentialVector& normal, Float scale,
                                     Float push, Float rate) {
  const auto change = [&](const Vec3& of_ray, const Vec3& of_normal) HWY_ATTR {
    const Float of_cosine = -dot(of_ray, normal.direction) - dot(ray.direction, of_normal);
    return fma(of_ray, scale, fma(of_normal, push, normal.direction * (rate * of_cosine)));
  };
  return {normalize(fma(ray.direction, scale, normal.direction * push)), change(ray.dx, normal.dx),
          change(ray.dy, normal.dy)};
}

HWY_INLINE Vec3 at_most(const Vec3& v, Float most) { return v * (most / max(length(v), most)); }

// A ray through a surface enters what lies beyond it. A reflection keeps its medium.
HWY_INLINE void track_medium(const Interaction& from, const Bsdf& bsdf, Mask through, Medium& medium, int i) {
  const Mask from_within = load(bsdf.glass_from_within, i);
  const Mask stays_in_glass = (!through) & (from_within | load(from.immersed, i));
  medium.make_air(i);
  if (any(stays_in_glass)) medium.take(stays_in_glass, from.medium, i);
  if (any(through)) medium.take(through & load(from.material.glass, i), from.beyond, i);
  const Float outside_glass =
      select(load(from.surface.inside, i) & !through, Float(Medium::kUnknown), Medium::kOpenAir);
  store(select(load(medium.part, i) >= 0.0f, Medium::kGlass, outside_glass), medium.kind, i);
  store(0.0f, medium.diffused, i);
}

// A bump can aim a ray at the wrong side of the geometric surface. A real one would meet the next bump and leave after
// all, so the ray is mirrored to the right side.
//
// Within glass, bumps would also send rays round and round just under the surface, until their bounces ran out and
// their light was lost. So there a bump may make a reflection steeper, but never shallower.
HWY_INLINE Vec3 leaving_direction(const Interaction& from, const Bsdf& bsdf, const Vec3& direction, const Vec3& outward,
                                  Mask through, int i) {
  const Mask trapped = load(bsdf.glass_from_within & from.material.bumped, i) & !through;
  const Float least = max(select(trapped, -dot(load(from.rays.direction, i), outward), 0.0f), 0.002f);
  const Float climb = dot(direction, outward);
  const Float wanted = max(abs(climb), least);
  const Vec3 sideways = fma(outward, -climb, direction);
  const Vec3 raised = fma(sideways, other_leg(wanted) / max(length(sideways), 1e-9f), outward * wanted);
  return normalize(select(climb < least, raised, direction));
}

}  // namespace

DifferentialVector reflected(const DifferentialVector& ray, const DifferentialVector& normal) {
  return turned(ray, normal, 1.0f, -2.0f * dot(ray.direction, normal.direction), 2.0f);
}

DifferentialVector refracted(const DifferentialVector& ray, const DifferentialVector& normal, Float eta) {
  const Float ratio = 1.0f / eta;
  const Float cosine = -dot(ray.direction, normal.direction);
  const Float beyond = other_leg(ratio * other_leg(cosine));
  return turned(ray, normal, ratio, ratio * cosine - beyond, ratio - square(ratio) * cosine / max(beyond, 0.02f));
}

void spawn_rays(const Interaction& from, const Bsdf& bsdf, const DifferentialVector& outgoing, Mask through, Float blur,
                Rays& rays, Medium& medium, int i) {
  track_medium(from, bsdf, through, medium, i);
  const Patch& patch = from.surface.patch;
  const SurfacePoint point = load(patch, i);
  const Vec3 outward = select(through, -point.normal, point.normal);
  const Vec3 direction = leaving_direction(from, bsdf, outgoing.direction, outward, through, i);

  // The origin is off the surface along the normal. Moving it sideways, as far as there is room, puts it back on the
  // ray's own line, so that a sharp image is not shifted.
  const Departure& departure = from.surface.departure;
  const Float width = load(patch.width, i);
  const Float depth = load(departure.depth, i);
  const Vec3 origin = select(through, fma(outward, depth, point.position), load(departure.origin, i));
  const Float climb = dot(direction, outward);
  const Float advance =
      select(through, depth, min(load(departure.room, i), load(departure.height, i))) / max(climb, 0.6f);
  store(fma(fma(outward, -climb, direction), advance, origin), rays.origin, i);
  store(direction, rays.direction, i);

  Vec3 dx = at_most(outgoing.dx, 1.0f);
  Vec3 dy = at_most(outgoing.dy, 1.0f);
  store(fma(dx, advance, point.dpdx), rays.dx.origin, i);
  store(fma(dy, advance, point.dpdy), rays.dy.origin, i);
  store(width, rays.width, i);
  store(clamp(min(length(dx), length(dy)), load(from.rays.spread, i), kWidestSpread), rays.spread, i);
  if (any(blur > 0.0f)) {
    // Widen the differentials along their own directions, so that the blur cannot cancel them. Parallel rays have no
    // direction differentials, and for them any two perpendicular axes will do.
    const Vec3 first = normalize(fma(Basis(direction).x, 1e-9f, dx));
    const Vec3 second = cross(direction, first);
    dx = fma(first, blur, dx);
    dy = fma(second, copysign(blur, dot(second, dy)), dy);
  }
  store(dx, rays.dx.direction, i);
  store(dy, rays.dy.direction, i);
}

ISOMARCH_LANES_END
