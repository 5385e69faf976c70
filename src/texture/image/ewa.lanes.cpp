// The elliptical weighted average (Greene and Heckbert 1986).
#include "texture/image/image_filter.lanes.h"

ISOMARCH_LANES_BEGIN

Rgba elliptical_average(const Pyramid& pyramid, const Level& level, const Vec2& at, const Vec2& major,
                        const Vec2& minor, Mask active) {
  // The Gaussian has about the variance of the footprint's box, and is cut off where it has all but vanished.
  constexpr float kRadiusPerSide = 0.9f;
  constexpr float kLeastRadius = 1.1f;  // in texels, so that the ellipse always holds some
  const Vec2 a = major * level.size * kRadiusPerSide;
  const Vec2 b = minor * level.size * kRadiusPerSide;
  const Float xx = a.x * a.x + b.x * b.x + kLeastRadius * kLeastRadius;
  const Float yy = a.y * a.y + b.y * b.y + kLeastRadius * kLeastRadius;
  // xx and yy are the squared half extents of the ellipse. The row at height y above its centre crosses it in a span
  // with its middle at x = slant * y and a half width of sqrt(widest_squared * (1 - y^2 / yy)).
  const Float slant = (a.x * a.y + b.x * b.y) / yy;
  const Float widest_squared = max(xx - slant * slant * yy, 1.0f);
  const Vec2 falloff(1.0f / widest_squared, 1.0f / yy);
  const Vec2 texel(1.0f / level.size.x, 1.0f / level.size.y);

  // Whole periods are dropped first, to keep the fraction's precision.
  const auto near_origin = [](Float u, Wrap wrap) HWY_ATTR {
    return wrap <= Wrap::mirror ? wrapped(0.5f * u, Wrap::repeat) * 2.0f : clamp(u, -128.0f, 128.0f);
  };
  const Vec2 centre =
      Vec2(near_origin(at.x, pyramid.wrap[0]), near_origin(at.y, pyramid.wrap[1])) * level.size - Vec2(Float(0.5f));
  Rgba sum = rgba(vec4(0));
  Float total = 0.0f;
  const Float last_row = centre.y + sqrt(yy);
  for (Float y = ceil(centre.y - sqrt(yy)); any(active & (y <= last_row)); y += 1.0f) {
    const Float left_over = 1.0f - square(y - centre.y) * falloff.y;
    const Float middle = fma(slant, y - centre.y, centre.x);
    const Float half = sqrt(max(left_over, 0.0f) * widest_squared);
    const Mask in_row = active & (y <= last_row);
    for (Float x = ceil(middle - half); any(in_row & (x <= middle + half)); x += 1.0f) {
      // (1 - r^2)^3 is close to a Gaussian, and reaches 0 at the rim.
      const Float rim =
          select(in_row & (x <= middle + half), max(left_over - square(x - middle) * falloff.x, 0.0f), 0.0f);
      const Float weight = rim * rim * rim;
      const Vec2 place = wrapped(Vec2(x + 0.5f, y + 0.5f) * texel, pyramid) * level.size;
      sum = sum + weighted_pair(pyramid, texel_index(level, floor(place)), weight, 0.0f);
      total += weight;
    }
  }
  return sum * (1.0f / max(total, 1e-20f));
}

ISOMARCH_LANES_END
