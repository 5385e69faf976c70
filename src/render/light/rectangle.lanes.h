// The light of an `area` lamp, before any shadow: integrated in closed form over a diffuse or a glossy lobe, and met by
// single rays.
#pragma once

#include "math/vector.lanes.h"
#include "render/light/lamp.h"
#include "render/sampling/directions.lanes.h"

ISOMARCH_LANES_BEGIN

// How far a point is in front of the rectangle. Behind it there is no light.
HWY_INLINE Float height_over(const Lamp& lamp, const Vec3& point) {
  return dot(Vec3(lamp.position) - point, lamp.direction);
}

// The distance along a ray to the rectangle's plane. It is huge if the ray leads away.
HWY_INLINE Float distance_to_plane(const Lamp& lamp, const Vec3& origin, const Vec3& direction) {
  return min(height_over(lamp, origin), 1e15f) / max(dot(direction, lamp.direction), 1e-15f);
}

// Whether a ray passes through the rectangle from the front.
Mask meets_rectangle(const Lamp& lamp, const Vec3& origin, const Vec3& direction);

// The pdf, over solid angle, of aiming along such a ray at a point that is uniform over the rectangle.
Float rectangle_pdf(const Lamp& lamp, Float distance, const Vec3& direction);

// The vector irradiance of the whole rectangle at a radiance of 1, over pi. Its dot product with a normal is the form
// factor, provided that no corner is below that surface's horizon.
Vec3 vector_form_factor(const Lamp& lamp, const Vec3& point);

// A linearly transformed cosine (Heitz et al. 2016), of the kind that keeps the horizon. It is the cosine lobe about
// `basis.z`, with its slopes scaled by `width` and then moved along `basis.x` by `shift`.
struct CosineLobe {
  Basis basis;
  Vec2 width;
  Float shift;

  // A lobe whose slopes are scaled by `width` all round. With a width of 1, it is a diffuse surface's.
  HWY_INLINE static CosineLobe about(const Vec3& axis, Float width) { return {Basis(axis), Vec2(width), 0.0f}; }
  // A reflected lobe about `axis`, where its pdf is `peak`. Like GGX's, it is narrower across the plane of incidence.
  static CosineLobe reflected(const Vec3& normal, const Vec3& axis, Float peak);

  // To the space in which the lobe is a plain cosine about +z, and back. Neither keeps lengths.
  HWY_INLINE Vec3 to_cosine(const Vec3& v) const {
    const Vec3 local = basis.to_local(v);
    return {fma(local.z, -shift, local.x) / width.x, local.y / width.y, local.z};
  }
  HWY_INLINE Vec3 from_cosine(const Vec3& v) const {
    return basis.to_world({fma(v.x, width.x, v.z * shift), v.y * width.y, v.z});
  }
  HWY_INLINE Float pdf(const Vec3& direction) const {
    const Vec3 v = to_cosine(direction);
    return v.z / (kPi * width.x * width.y * square(dot(v, v)));
  }
};

// The part of a lobe that falls on a rectangle.
struct Overlap {
  Float share;     // for a diffuse lobe, this is the form factor
  Vec3 direction;  // the mean one in that part, of unit length
};

Overlap overlap_of(const CosineLobe& lobe, const Lamp& lamp, const Vec3& point);

// The share of the rectangle's radiance that a ray sees if it is blurred by the angle `blur`, and is free for `length`.
Float blurred_rectangle(const Lamp& lamp, const Vec3& origin, const Vec3& direction, Float blur, Float length);

ISOMARCH_LANES_END
