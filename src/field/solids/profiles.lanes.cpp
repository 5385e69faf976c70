#include "field/solids/profiles.lanes.h"

ISOMARCH_LANES_BEGIN

StarDistance::StarDistance(const Star& star) : radius_(star.radius), side_(real2(star.valley) - real2(0, star.radius)) {
  dvec2 way = star.valley_way;
  for (int half_tips = 1; half_tips < star.points; half_tips *= 2) {
    mirrors_[count_++] = {way.y, -way.x};
    way = {2 * way.x * way.y, way.y * way.y - way.x * way.x};
  }
}

void evaluate(const Star& star, const Query& query, Floats& out) {
  const StarDistance distance(star);
  evaluate_wanted(query, out, [&](const Vec3& p) HWY_ATTR { return distance({p.x, p.y}); });
}

ISOMARCH_LANES_END
