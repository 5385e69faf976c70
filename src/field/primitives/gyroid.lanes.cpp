#include "field/primitives/primitives.lanes.h"
#include "math/elementary.lanes.h"

ISOMARCH_LANES_BEGIN

// The implicit function is divided by the length of its gradient, so that the sheet is equally thick everywhere. The
// gradient is 0 in the middle of the channels. The term 0.54 * level^2 keeps the quotient finite there, and makes it
// the true distance.
void evaluate(const Gyroid& gyroid, const Query& query, Floats& out) {
  const Real frequency = 2 * kPi / gyroid.period;
  evaluate_wanted(query, out, [&](const Vec3& p) HWY_ATTR {
    const Vec3 angle = p * frequency;
    const Vec3 s(sin(angle.x), sin(angle.y), sin(angle.z));
    const Vec3 c(cos(angle.x), cos(angle.y), cos(angle.z));
    const Float level = s.x * c.y + s.y * c.z + s.z * c.x;
    const Vec3 slope(c.x * c.y - s.z * s.x, c.y * c.z - s.x * s.y, c.z * c.x - s.y * s.z);
    return abs(level) / (frequency * sqrt(dot(slope, slope) + 0.54f * square(level))) - gyroid.thickness / 2;
  });
}

ISOMARCH_LANES_END
