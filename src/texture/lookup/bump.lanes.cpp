// Bump maps and normal maps. Both take the surface's tangents from the footprint, so they work under any projection.
#include "texture/lookup/site.lanes.h"

ISOMARCH_LANES_BEGIN
namespace {

// Returns the surface gradient of a scalar, given how much it changes along dpdx (change.x) and dpdy (change.y).
Vec3 surface_gradient(const SurfacePoint& point, const Vec2& change) {
  // Lengths are in units of the footprint, so that no product of them leaves a float's range.
  const Float per_unit = 1.0f / max(largest(abs(point.dpdx) + abs(point.dpdy)), 1e-30f);
  const Vec3 across_y = cross(point.dpdy * per_unit, point.normal);
  const Vec3 across_x = cross(point.normal, point.dpdx * per_unit);
  const Float area = dot(point.dpdx * per_unit, across_y);
  return (across_y * change.x + across_x * change.y) * select(abs(area) > 1e-9f, per_unit / area, 0.0f);
}

}  // namespace

// This is the bump mapping of Mikkelsen (2010). It takes finite differences of the filtered height, so detail smaller
// than a pixel flattens out and does not sparkle.
Vec3 bumped_normal(const Paint& height, float amount, const Lookup& at) {
  if (!height.texture) return at.world.normal;
  const auto height_at = [&](float s, float t) HWY_ATTR {
    Lookup beside = at;
    beside.object.position = part_of(footprint_of(at.object), vec2(s, t), vec2(1)).at;
    beside.world.position = part_of(footprint_of(at.world), vec2(s, t), vec2(1)).at;
    return sample_number(height, beside);
  };
  const Float corner = height_at(-1 / 3.0f, -1 / 3.0f);
  const Vec2 change(height_at(2 / 3.0f, -1 / 3.0f) - corner, height_at(-1 / 3.0f, 2 / 3.0f) - corner);
  const Float scale = height.texture->projector.space == TextureSpace::object ? amount * at.object_unit : amount;
  return normalize(at.world.normal - tamed(surface_gradient(at.world, change * scale)));
}

Vec3 mapped_normal(const Paint& normal_map, const Lookup& at) {
  if (!normal_map.texture) return at.world.normal;
  const Texture& texture = *normal_map.texture;
  const auto* image = std::get_if<ImagePattern>(&texture.pattern);
  const float up = image && image->origin == ImagePattern::Origin::top_left ? -1 : 1;
  Site site = site_of(at);
  site.normals = true;
  Vec3 sum = vec3(0);
  for (Projections views(texture, site); views.next();) {
    const Site& view = views.view();
    const Vec3 local = fma(evaluate_with_effects(texture, view), 2.0f, vec3(-1));
    const Footprint f = transform(texture.pattern_from_uvw, view.here);
    // The tangent frame consists of the surface gradients of u and v, and the normal.
    const Vec3 along_u = normalize(surface_gradient(at.world, {f.dx.x, f.dy.x}));
    const Vec3 along_v = normalize(surface_gradient(at.world, {f.dx.y, f.dy.y}));
    const Vec3 normal = along_u * local.x + along_v * (local.y * up) + at.world.normal * max(local.z, 1e-3f);
    sum = select(view.active, fma(normalize(tamed(normal)), views.weight(), sum), sum);
  }
  return select(dot(sum, sum) > 0.0f, normalize(sum), at.world.normal);
}

ISOMARCH_LANES_END
