// Bump maps and normal maps. Both take the surface's tangents from the footprint, so they work under any projection.
#include "math/elementary.lanes.h"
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

// The world length by which a height of 1 moves the surface.
Float bump_scale(const Texture& height, float amount, const Lookup& at) {
  return height.projector.space == TextureSpace::object ? amount * at.object_unit : amount;
}

// Reads a table for a footprint in the pattern's coordinates. Each of its two axes filters half of the relief.
Float lost_under(const ReliefTable& table, const Texture& texture, const Footprint& footprint) {
  const auto along = [&](const Vec3& axis) HWY_ATTR {
    const Float features = max(tamed(length(axis) * texture.frequency), 1e-9f);
    const Float level = clamp(log2(features) + float{ReliefTable::kFeatureLevel}, 0.0f, ReliefTable::kLevels - 1.001f);
    const Int below = to_int(level);
    return mix(gather(table.lost.data(), below), gather(table.lost.data() + 1, below), level - to_float(below));
  };
  const Axes<Vec3> axes = principal_axes(footprint.dx, footprint.dy);
  return 0.5f * (along(axes.major) + along(axes.minor));
}

// The mean squared rate at which the pattern's coordinates change along the surface, for each unit of world length.
Float squared_rate(const Site& in_pattern) {
  const Footprint& f = in_pattern.here;
  Float sum = 0.0f;
  for (const Vec2& change : {Vec2(f.dx.x, f.dy.x), Vec2(f.dx.y, f.dy.y), Vec2(f.dx.z, f.dy.z)}) {
    const Vec3 gradient = tamed(surface_gradient(in_pattern.surface.world, change));
    sum += dot(gradient, gradient);
  }
  return 0.5f * sum;
}

Float lost_squared_slope(const ReliefTables& tables, const Paint& height, const Site& site);

// Follows the rules for the derivatives of sums and products, and takes the operands to be independent.
Float lost_by_combination(const ReliefTables& tables, const Texture& texture, Site site) {
  const auto& combination = std::get<Combination>(texture.pattern);
  const mat3 turn = operands_from_pattern(texture, site);
  site.here = transform(turn, site.here);
  site.normal = transform(turn, site.normal);
  const Float of_a = lost_squared_slope(tables, combination.a, site);
  const Float of_b = lost_squared_slope(tables, combination.b, site);
  if (combination.operation == Combination::Operation::add) return of_a + of_b;
  const Float a = as_number(evaluate(combination.a, site));
  const Float b = as_number(evaluate(combination.b, site));
  if (combination.operation != Combination::Operation::mix) return of_a * square(b) + of_b * square(a);
  const Float amount = as_number(evaluate(combination.amount, site));
  return of_a * square(1.0f - amount) + of_b * square(amount) +
         lost_squared_slope(tables, combination.amount, site) * square(b - a);
}

// The slope is that of the texture's value, for each unit of world length.
Float lost_squared_slope(const ReliefTables& tables, const Paint& height, const Site& site) {
  const ReliefTable* table = height.texture ? tables.of_height(*height.texture) : nullptr;
  if (table == nullptr) return 0.0f;
  const Texture& texture = *height.texture;
  Float sum = 0.0f;
  for (Projections views(texture, site); views.next();) {
    const Site view = site_in_pattern(texture, views.view());
    const Float lost = std::holds_alternative<Combination>(texture.pattern)
                           ? lost_by_combination(tables, texture, view)
                           : lost_under(*table, texture, view.here) * squared_rate(view);
    sum = select(view.active, fma(lost, square(views.weight()), sum), sum);
  }
  return sum;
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
  const Float scale = bump_scale(*height.texture, amount, at);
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

// As in LEAN mapping (Olano and Baker 2010), the slopes that a filter averages away widen the lobe.
Float lost_bump_relief(const ReliefTables& tables, const Paint& height, float amount, const Lookup& at) {
  if (!height.texture) return 0.0f;
  return tamed(lost_squared_slope(tables, height, site_of(at)) * square(bump_scale(*height.texture, amount, at)));
}

// The more a footprint's normals differ, the shorter their mean is (Toksvig 2005).
Float lost_mapped_relief(const ReliefTables& tables, const Paint& normal_map, const Lookup& at) {
  // Rounding and compression shorten normals too. So that this does not roughen a map that is seen from close by, no
  // place may lose more than this many times the whole map's mean.
  constexpr float kMostOverMean = 4;
  // The mean squared slope is twice the shortening, and the median of a Gaussian's is ln 2 of its mean.
  constexpr float kReliefPerShortening = 1.386f;
  const ReliefTable* table = normal_map.texture ? tables.of_normal_map(*normal_map.texture) : nullptr;
  if (table == nullptr) return 0.0f;
  const Texture& texture = *normal_map.texture;
  Site site = site_of(at);
  site.normals = true;
  Float sum = 0.0f;
  for (Projections views(texture, site); views.next();) {
    const Site& view = views.view();
    const Float most = kMostOverMean * lost_under(*table, texture, transform(texture.pattern_from_uvw, view.here));
    if (!any(view.active & (most > 0.0f))) continue;
    const Float kept = length(fma(evaluate_with_effects(texture, view), 2.0f, vec3(-1))) / table->normal_length;
    const Float shortening = clamp(tamed(1.0f - kept), 0.0f, min(most, 0.5f));
    sum = select(view.active, fma(shortening / (1.0f - shortening), views.weight(), sum), sum);
  }
  return kReliefPerShortening * sum;
}

ISOMARCH_LANES_END
