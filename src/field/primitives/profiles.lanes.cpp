#include "field/primitives/profiles.lanes.h"

#include "math/elementary.lanes.h"

ISOMARCH_LANES_BEGIN

Float distance_in_plane(const Star& star, const Vec2& p) {
  const Real sector = 2 * kPi / static_cast<float>(star.points);
  const Float turn = round(atan2(p.x, p.y) * (1 / sector)) * sector;
  const Vec2 tip(sin(turn), cos(turn));
  const Vec2 from_tip(abs(cross(p, tip)), dot(p, tip) - star.radius);
  const real2 side = real2(star.valley) - real2(0, star.radius);
  return copysign(sqrt(squared_distance_to_segment(from_tip, side)), cross(side, from_tip));
}

void evaluate(const Star& star, const Query& query, Floats& out) {
  evaluate_wanted(query, out, [&](const Vec3& p) HWY_ATTR { return distance_in_plane(star, {p.x, p.y}); });
}

void evaluate(const Polygon& polygon, const Query& query, Floats& out) {
  evaluate_wanted(query, out, [&](const Vec3& p) HWY_ATTR {
    Float nearest = kInfinity;
    Mask inside = every_lane(false);
    real2 from = polygon.corners->back();
    for (const real2 to : *polygon.corners) {
      const Vec2 q = Vec2(p.x, p.y) - from;
      nearest = min(nearest, squared_distance_to_segment(q, to - from));
      // Counts the sides that cross the ray from p toward +x.
      const Mask ends_above = p.y < to.y;
      inside = inside ^ (((p.y < from.y) ^ ends_above) & ((cross(to - from, q) < 0.0f) ^ ends_above));
      from = to;
    }
    return select(inside, -sqrt(nearest), sqrt(nearest));
  });
}

ISOMARCH_LANES_END
