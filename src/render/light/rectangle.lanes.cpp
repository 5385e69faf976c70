#include "render/light/rectangle.lanes.h"

ISOMARCH_LANES_BEGIN
namespace {

// One edge's term in Lambert's formula for the vector irradiance of a polygon: the angle that the edge subtends, times
// the normal of the plane through it. The edge is given as a start and a step, which keeps a small, far one precise.
HWY_INLINE Vec3 lambert_edge(const Vec3& start, const Vec3& step) {
  const Vec3 normal = cross(start, step);
  const Float size = max(length(normal), 1e-18f);
  return normal * (atan2(size, dot(start, start + step)) / (2 * kPi * size));
}

// A parallelogram as a point sees it. It runs counter-clockwise about the direction away from that point.
struct Outline {
  Vec3 corner, steps[4];

  HWY_INLINE Outline(const Vec3& centre, const Vec3& half_width, const Vec3& half_height) {
    // Only directions matter, so scale it to where no product overflows.
    const Float scale = 1.0f / max(largest(abs(centre) + abs(half_width) + abs(half_height)), 1e-30f);
    corner = (centre - half_width - half_height) * scale;
    steps[0] = half_width * (2.0f * scale);
    steps[1] = half_height * (2.0f * scale);
    steps[2] = -steps[0];
    steps[3] = -steps[1];
  }
};

// Lambert's formula for the part of the outline that is above z = 0.
HWY_INLINE Vec3 clipped_form_factor(const Outline& outline) {
  Vec3 sum = vec3(0);
  Vec3 sets = vec3(0);  // where the outline goes below the horizon
  Vec3 rises = vec3(0);
  Vec3 start = outline.corner;
  for (int k = 0; k < 4; k++) {
    const Vec3& step = outline.steps[k];
    const Vec3 end = k == 3 ? outline.corner : start + step;
    const Mask starts_above = start.z > 0.0f;
    const Mask ends_above = end.z > 0.0f;
    const Float crossing = select(starts_above ^ ends_above, saturate(start.z / (start.z - end.z)), 0.0f);
    const Float from = select(starts_above, 0.0f, crossing);
    const Float to = select(ends_above, 1.0f, crossing);
    sum += lambert_edge(fma(step, from, start), step * (to - from));
    sets = select(starts_above & !ends_above, fma(step, crossing, start), sets);
    rises = select(ends_above & !starts_above, fma(step, crossing, start), rises);
    start = end;
  }
  return sum + lambert_edge(sets, rises - sets);
}

}  // namespace

Mask meets_rectangle(const Lamp& lamp, const Vec3& origin, const Vec3& direction) {
  const Float distance = distance_to_plane(lamp, origin, direction);
  const Vec3 offset = fma(direction, distance, origin - lamp.position);
  const auto within = [&](const vec3& half) HWY_ATTR { return abs(dot(offset, half)) <= glm::dot(half, half); };
  return (distance > 0.0f) & (dot(direction, lamp.direction) > 1e-15f) & within(lamp.rectangle->half_width) &
         within(lamp.rectangle->half_height);
}

Float rectangle_pdf(const Lamp& lamp, Float distance, const Vec3& direction) {
  return square(distance) / max(lamp.rectangle->area() * dot(direction, lamp.direction), 1e-30f);
}

Vec3 vector_form_factor(const Lamp& lamp, const Vec3& point) {
  const Outline outline(Vec3(lamp.position) - point, lamp.rectangle->half_width, lamp.rectangle->half_height);
  Vec3 sum = vec3(0);
  Vec3 start = outline.corner;
  for (const Vec3& step : outline.steps) {
    sum += lambert_edge(start, step);
    start += step;
  }
  return select(height_over(lamp, point) > 0.0f, sum, vec3(0));
}

CosineLobe CosineLobe::reflected(const Vec3& normal, const Vec3& axis, Float peak) {
  const Float cosine = clamp(dot(normal, axis), 0.01f, 1.0f);
  // Turn the basis about the normal until x lies under the axis.
  Basis basis(normal);
  const Vec2 under(dot(axis, basis.x), dot(axis, basis.y));
  const Float sine = length(under);
  basis.x = select(sine > 1e-10f, fma(basis.x, under.x, basis.y * under.y) / max(sine, 1e-10f), basis.x);
  basis.y = cross(normal, basis.x);
  const Float angle = sqrt(1.0f / (kPi * cosine * max(peak, 1e-3f)));
  return {basis, {angle / square(cosine), angle}, sine / cosine};
}

Overlap overlap_of(const CosineLobe& lobe, const Lamp& lamp, const Vec3& point) {
  const Vec3 mean =
      clipped_form_factor({lobe.to_cosine(Vec3(lamp.position) - point), lobe.to_cosine(lamp.rectangle->half_width),
                           lobe.to_cosine(lamp.rectangle->half_height)});
  const Mask lit = (height_over(lamp, point) > 0.0f) & (mean.z > 1e-15f);
  return {select(lit, min(mean.z, 1.0f), 0.0f), select(lit, normalize(lobe.from_cosine(mean)), lobe.basis.z)};
}

Float blurred_rectangle(const Lamp& lamp, const Vec3& origin, const Vec3& direction, Float blur, Float length) {
  // A wall in the rectangle's own plane does not hide it.
  constexpr float kFlush = 0.99f;
  const Overlap overlap = overlap_of(CosineLobe::about(direction, blur), lamp, origin);
  const Float distance =
      min(distance_to_plane(lamp, origin, direction), distance_to_plane(lamp, origin, overlap.direction));
  return select(length >= kFlush * distance, overlap.share, 0.0f);
}

ISOMARCH_LANES_END
