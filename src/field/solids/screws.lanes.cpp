#include "field/solids/screws.lanes.h"

#include "math/elementary.lanes.h"

ISOMARCH_LANES_BEGIN
namespace {

// The point's angle about y from +x, in the sense in which the shape rises.
HWY_INLINE Float winding_angle(const Vec3& p, bool left_handed) { return atan2(left_handed ? p.z : -p.z, p.x); }

// The distance from some points to the middle of a helix's wire. A place on the wire is given by its angle, which goes
// on growing from turn to turn.
struct WireDistance {
  Real radius, rise, last_angle;  // `rise` is for each radian
  Float from_axis, y;

  // To the place that is `lead` past `facing`, an angle at which the wire is on the point's side of the axis.
  HWY_INLINE Float squared(Float facing, Float lead) const {
    return square(from_axis - radius) + (4 * radius) * from_axis * square(sin(0.5f * lead)) +
           square(y - (facing + lead) * rise);
  }

  // To the nearest place of one turn. There, pull x sin(lead) + lead = y / rise - facing. The left side is concave as
  // far as its first peak, so Newton's method comes from 0 to the first root without overshooting.
  HWY_INLINE Float squared_to_turn(Float facing) const {
    constexpr int kMostSteps = 12;
    constexpr Real kSettled = kPrecise ? 1e-7f : 1e-3f;
    const Float pull = from_axis * (radius / rise) / rise;
    const Float goal = y / rise - facing;
    Float lead = clamp(goal / (1.0f + pull), -kPi, kPi);
    // The next step would be about lead^3 / 6.
    Mask moving = abs(lead * lead * lead) > kSettled;
    for (int step = 0; step < kMostSteps && any(moving); step++) {
      const Float slope = fma(pull, cos(lead), 1.0f);
      const Float change = (goal - fma(pull, sin(lead), lead)) / slope;
      moving &= slope > 0.0f;
      lead = select(moving, clamp(lead + change, -kPi, kPi), lead);
      moving &= abs(change) > kSettled;
    }
    return squared(facing, clamp(lead, -last_angle - facing, last_angle - facing));
  }
};

}  // namespace

void evaluate(const Helix& helix, const Query& query, Floats& out) {
  const Real rise = helix.pitch / (2 * kPi);
  const Real last_angle = helix.half_height / rise;
  evaluate_wanted(query, out, [&](const Vec3& p) HWY_ATTR {
    const WireDistance wire{helix.radius, rise, last_angle, distance_from_y_axis(p), p.y};
    const Float angle = winding_angle(p, helix.left_handed);
    const Float level = clamp(p.y / rise, -last_angle, last_angle);
    const Float facing = fma(round((level - angle) * (0.5f / kPi)), 2 * kPi, angle);
    Float nearest = wire.squared_to_turn(facing);
    // Where the nearest turn is cut short, the one before it may be nearer, or either end.
    const Mask near_end = abs(level) > last_angle - kPi;
    if (any(near_end)) {
      const Float before = wire.squared_to_turn(facing - copysign(2 * kPi, facing));
      const Float ends = min(wire.squared(facing, last_angle - facing), wire.squared(facing, -last_angle - facing));
      nearest = select(near_end, min(nearest, min(before, ends)), nearest);
    }
    return sqrt(nearest) - helix.tube;
  });
}

void evaluate(const Thread& thread, const Query& query, Floats& out) {
  const auto root = static_cast<Real>(thread.root_radius());
  const auto period = static_cast<Real>(thread.pitch * thread.squeeze());
  // Half of the profile, as (distance from the axis, height above the crest's middle).
  const real2 crest_edge(thread.radius, period / 16);
  const real2 root_edge(root, period * 3 / 8);
  const Cylinder blank{thread.radius, thread.half_height};
  evaluate_wanted(query, out, [&](const Vec3& p) HWY_ATTR {
    const Float turns = (p.y - thread.crest) / thread.pitch - winding_angle(p, thread.left_handed) * (0.5f / kPi);
    const Vec2 q(distance_from_y_axis(p), abs(turns - round(turns)) * period);
    const Vec2 off_crest(q.x - crest_edge.x, max(q.y - crest_edge.y, 0.0f));
    const Vec2 off_root(q.x - root, min(q.y - root_edge.y, 0.0f));
    const Float gap = sqrt(min(min(dot(off_crest, off_crest), dot(off_root, off_root)),
                               squared_distance_to_segment(q - crest_edge, root_edge - crest_edge)));
    const Mask under_flank = cross(root_edge - crest_edge, q - crest_edge) > 0.0f;
    const Mask inside = (q.x < root) | ((q.x < crest_edge.x) & under_flank);
    // Near the axis, where the angle changes fast, the depth below the root takes over.
    const Float core = min(q.x, root / 2) - root;
    return max(max(select(inside, -gap, gap), core), distance(blank, p));
  });
}

ISOMARCH_LANES_END
