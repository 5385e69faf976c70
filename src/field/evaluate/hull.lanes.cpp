#include "field/evaluate/hull.lanes.h"

#include <cmath>

#include "field/evaluate/patch.lanes.h"
#include "field/solids/solids.lanes.h"
#include "math/slab.lanes.h"

ISOMARCH_LANES_BEGIN
namespace {

// A ray in a primitive's own space. Its direction has unit length.
struct Line {
  Vec3 origin, direction;
  HWY_INLINE Vec3 at(Float t) const { return fma(direction, t, origin); }
};

HWY_INLINE RayRange around(Float middle, Float squared_half) {
  const Float half = sqrt(max(squared_half, 0.0f));
  const Mask meets = squared_half > 0.0f;
  return {select(meets, middle - half, kInfinity), select(meets, middle + half, -kInfinity)};
}

// Measuring from the line's nearest point avoids the cancellation of the usual quadratic (Haines et al. 2019).
HWY_INLINE RayRange within_ball(const Vec3& origin, const Vec3& direction, Float radius) {
  const Float along = -dot(origin, direction);
  const Vec3 miss = fma(direction, along, origin);
  return around(along, square(radius) - dot(miss, miss));
}

// Where a coordinate that starts at `height` and grows by `climb` is from `low` to `high`.
HWY_INLINE RayRange between(Float height, Float climb, Float low, Float high) {
  const Float per_climb = 1.0f / copysign(max(abs(climb), 1e-15f), climb);
  const Float a = (low - height) * per_climb;
  const Float b = (high - height) * per_climb;
  return {min(a, b), max(a, b)};
}

// A cylinder about an `axis` of unit length through 0, which runs from `low` to `high` along it.
HWY_INLINE RayRange within_rod(const Line& line, const vec3& axis, Float radius, Float low, Float high) {
  const Float height = dot(line.origin, axis);
  const Float climb = dot(line.direction, axis);
  const Vec3 origin = fma(Vec3(axis), -height, line.origin);
  const Vec3 direction = fma(Vec3(axis), -climb, line.direction);
  const Float per_speed = 1.0f / max(dot(direction, direction), 1e-20f);
  const Float along = -dot(origin, direction) * per_speed;
  const Vec3 miss = fma(direction, along, origin);
  const RayRange side = around(along, (square(radius) - dot(miss, miss)) * per_speed);
  const RayRange slab = between(height, climb, low, high);
  return {max(side.enter, slab.enter), min(side.exit, slab.exit)};
}

// Each gives the stretch of the line that is in the hull, grown by `growth`.
HWY_INLINE RayRange within_hull(const Sphere& sphere, const Line& line, Float growth) {
  return within_ball(line.origin, line.direction, growth + sphere.radius);
}

HWY_INLINE RayRange within_hull(const Cuboid& box, const Line& line, Float growth) {
  const Vec3 half = Vec3(growth) + box.half_size;
  return within_box(-half - line.origin, half - line.origin, slab_slopes(line.direction), -kInfinity, kInfinity);
}

HWY_INLINE RayRange within_hull(const Cylinder& cylinder, const Line& line, Float growth) {
  const Float half = growth + cylinder.half_height;
  return within_rod(line, {0, 1, 0}, growth + cylinder.radius, -half, half);
}

HWY_INLINE RayRange within_hull(const Capsule& capsule, const Line& line, Float growth) {
  const Float radius = growth + capsule.radius;
  const float span = glm::length(capsule.to - capsule.from);
  const vec3 axis = span > 0 ? (capsule.to - capsule.from) / span : vec3(0, 1, 0);
  const RayRange rod = within_rod({line.origin - capsule.from, line.direction}, axis, radius, 0.0f, span);
  const RayRange first = within_ball(line.origin - capsule.from, line.direction, radius);
  const RayRange second = within_ball(line.origin - capsule.to, line.direction, radius);
  const Mask meets_rod = rod.enter <= rod.exit;
  return {min(min(first.enter, second.enter), select(meets_rod, rod.enter, kInfinity)),
          max(max(first.exit, second.exit), select(meets_rod, rod.exit, -kInfinity))};
}

HWY_INLINE RayRange within_hull(const Cone& cone, const Line& line, Float growth) {
  const float flare = (cone.top_radius - cone.bottom_radius) / (2 * cone.half_height);
  const Vec3& way = line.direction;
  const RayRange slab = between(line.origin.y, way.y, -growth - cone.half_height, growth + cone.half_height);
  // Start from where the line is nearest to the axis, so that little cancels.
  const Float speed = square(way.x) + square(way.z);
  const Float start =
      clamp(-(line.origin.x * way.x + line.origin.z * way.z) / max(speed, 1e-20f), slab.enter, slab.exit);
  const Vec3 p = line.at(start);
  const Float radius =
      fma(p.y, flare, fma(growth, std::sqrt(1 + flare * flare), (cone.top_radius + cone.bottom_radius) / 2));
  const Float widening = flare * way.y;
  // The line is within the double cone where a t^2 + 2 b t + c is negative.
  const Float a = speed - square(widening);
  const Float b = p.x * way.x + p.z * way.z - radius * widening;
  const Float c = square(p.x) + square(p.z) - square(radius);
  const Float discriminant = square(b) - a * c;
  const Float q = -(b + copysign(sqrt(max(discriminant, 1e-30f)), b));
  const Float one = start + q / copysign(max(abs(a), 1e-12f), a);
  const Float other = start + c / q;
  // A line that is steeper than the side stays inside in one direction.
  const Mask steep = float_bits(a) < 0;
  const Float enter = select(steep, select(widening > 0.0f, max(one, other), -kInfinity), min(one, other));
  const Float exit = select(steep, select(widening > 0.0f, kInfinity, min(one, other)), max(one, other));
  return {select(steep | (discriminant > 0.0f), max(enter, slab.enter), kInfinity), min(exit, slab.exit)};
}

HWY_INLINE RayRange within_hull(const Ellipsoid& ellipsoid, const Line& line, Float growth) {
  // For any length m, this ellipsoid holds all that is within `growth` of the given one (Kurzhanski and Valyi 1997).
  const vec3& radii = ellipsoid.radii;
  const float m = std::sqrt(isomarch::smallest(radii) * isomarch::largest(radii));
  const auto shrink = [&](float radius)
                          HWY_ATTR { return 1.0f / sqrt(fma(growth, 1 / m, 1.0f) * fma(growth, m, radius * radius)); };
  const Vec3 to_ball(shrink(radii.x), shrink(radii.y), shrink(radii.z));
  const Float start = -dot(line.origin, line.direction);
  const Float per_speed = 1.0f / length(line.direction * to_ball);
  const RayRange range = within_ball(line.at(start) * to_ball, line.direction * to_ball * per_speed, 1.0f);
  return {fma(range.enter, per_speed, start), fma(range.exit, per_speed, start)};
}

// Each says whether a point of the hull's surface is on the rounded solid's too.
HWY_INLINE Mask is_on_flat(const Cuboid& box, const Vec3& p) {
  const Vec3 beyond = abs(p) - (box.half_size - box.round);
  const Mask x = beyond.x > 0.0f;
  const Mask y = beyond.y > 0.0f;
  return !((x & y) | ((x | y) & (beyond.z > 0.0f)));
}

HWY_INLINE Mask is_on_flat(const Cylinder& cylinder, const Vec3& p) {
  return (abs(p.y) <= cylinder.half_height - cylinder.round) |
         (distance_from_y_axis(p) <= cylinder.radius - cylinder.round);
}

template <typename Kind>
void cross_hull_of(const Kind shape, const Instruction& part, const Cones& cones, float share, LaneSet lanes,
                   HullCrossing& out) {
  const FrameMap map = part.local_from_frame;
  const FrameMap turn{map.linear * part.scale, vec3(0)};
  const float scale = part.scale;
  const vec3 centre = (part.fence_low + part.fence_high) / 2.0f;
  const vec3 half = (part.fence_high - part.fence_low) / 2.0f;
  LaneSet enters = 0;
  LaneSet inside = 0;
  LaneSet leaves = 0;
  LaneSet near = 0;
  for (const int i : vectors_in(lanes)) {
    Line line{load(cones.origin, i) + map.offset, load(cones.direction, i)};
    if (!part.only_moved) line = {apply(map, load(cones.origin, i)), apply(turn, line.direction)};
    const Float end = load(cones.end, i) * (1 / scale);
    const auto is_met = [&](const RayRange& range) HWY_ATTR { return max(range.enter, 0.0f) <= min(range.exit, end); };
    const RayRange range = within_hull(shape, line, 0.0f);
    Mask met = is_met(range);
    Mask hit = met & (range.enter > 0.0f);
    Mask within = met & !hit;
    Mask clean_exit = within;
    if constexpr (requires { shape.round; }) {
      if (shape.round > 0) {
        hit &= is_on_flat(shape, line.at(range.enter));
        within &= distance(shape, line.origin) < 0.0f;
        clean_exit = within & is_on_flat(shape, line.at(range.exit));
      }
    }
    if (share > 0) {
      const Float farthest = dot(centre - line.origin, line.direction) + dot(abs(line.direction), half);
      const Float growth = share * fma(clamp(farthest, 0.0f, end), load(cones.slope, i), load(cones.radius, i) / scale);
      met = is_met(within_hull(shape, line, growth));
    }
    store(range.enter * scale, out.enter, i);
    store(range.exit * scale, out.exit, i);
    enters |= lanes_of(hit, i);
    inside |= lanes_of(within, i);
    leaves |= lanes_of(clean_exit, i);
    near |= lanes_of(met, i);
  }
  out.enters = enters & lanes;
  out.inside = inside & lanes;
  out.leaves = leaves & lanes;
  out.near = near & lanes & ~(enters | inside);
}

}  // namespace

void cross_hull(const Instruction& part, const Cones& cones, float share, LaneSet lanes, HullCrossing& out) {
  if (const auto* sphere = primitive_in<Sphere>(part)) return cross_hull_of(*sphere, part, cones, share, lanes, out);
  if (const auto* box = primitive_in<Cuboid>(part)) return cross_hull_of(*box, part, cones, share, lanes, out);
  if (const auto* rod = primitive_in<Cylinder>(part)) return cross_hull_of(*rod, part, cones, share, lanes, out);
  if (const auto* cone = primitive_in<Cone>(part)) return cross_hull_of(*cone, part, cones, share, lanes, out);
  if (const auto* egg = primitive_in<Ellipsoid>(part)) return cross_hull_of(*egg, part, cones, share, lanes, out);
  cross_hull_of(*primitive_in<Capsule>(part), part, cones, share, lanes, out);
}

ISOMARCH_LANES_END
