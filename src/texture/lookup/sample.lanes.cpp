#include "texture/lookup/sample.lanes.h"

#include "texture/lookup/probe.h"
#include "texture/lookup/site.lanes.h"
#include "texture/pattern/tiles.lanes.h"

ISOMARCH_LANES_BEGIN

Vec3 tiles_over(const Pattern& pattern, const Footprint& footprint, Mask active, bool thorough) {
  // The boxes match a footprint's covariance but not its outline. Filtering each quarter separately comes much closer.
  const int parts = thorough ? 2 : 1;
  const float share = 1.0f / static_cast<float>(parts);
  Vec3 sum(0.0f);
  for (int i = 0; i < parts * parts; i++) {
    const Vec2 centre(middle_of_part(i % parts, share), middle_of_part(i / parts, share));
    const Footprint part = thorough ? part_of(footprint, centre, Vec2(Float(share))) : footprint;
    sum += tiled_color(pattern, [&](const auto& box_mean) HWY_ATTR { return mean_of_boxes(part, active, box_mean); });
  }
  return sum * (share * share);
}

Vec3 sample(const Paint& paint, const Lookup& at) {
  if (!paint.texture) return paint.constant;
  const Texture& texture = *paint.texture;
  if (!texture.direct) return evaluate(texture, site_of(at));
  const SurfacePoint& point = texture.projector.space == TextureSpace::world ? at.world : at.object;
  const auto flat = [&](const Vec3& v, const vec3& offset) HWY_ATTR {
    const Vec3 moved = transform(texture.pattern_from_space, v) + offset;
    return Vec3(tamed(moved.x), tamed(moved.y), 0.0f);
  };
  const Footprint footprint{flat(point.position, texture.pattern_offset), flat(point.dpdx, vec3(0)),
                            flat(point.dpdy, vec3(0))};
  return tiles_over(texture.pattern, footprint, at.active, at.thorough);
}

Float sample_number(const Paint& paint, const Lookup& at) { return as_number(sample(paint, at)); }

Vec3 sample_background(const Paint& paint, const Vec3& direction, const Vec3& ddx, const Vec3& ddy, Mask active) {
  const SurfacePoint point{direction, ddx, ddy, -direction};
  const Lookup surface{point, point, 0.0f, active};
  Site site = site_of(surface);
  site.form = Site::Form::backdrop;
  return evaluate(paint, site);
}

Vec3 sample_at_uvw(const Texture& texture, const Footprint& flat) {
  const mat3 space_from_uvw = glm::transpose(texture.uvw_from_space);
  const Footprint in_space = transform(space_from_uvw, flat);
  const SurfacePoint point{in_space.at, in_space.dx, in_space.dy, space_from_uvw[2]};
  const Lookup surface{point, point, 0.0f, every_lane()};
  return evaluate(texture, {surface, flat, vec3(0, 0, 1), every_lane(), Site::Form::flat});
}

vec3 sample_at_uv(const Texture& texture, vec2 uv, vec2 dx, vec2 dy) {
  const Vec3 value = sample_at_uvw(texture, {vec3(uv, 0), vec3(dx, 0), vec3(dy, 0)});
  return {first_lane(value.x), first_lane(value.y), first_lane(value.z)};
}

ISOMARCH_LANES_END
