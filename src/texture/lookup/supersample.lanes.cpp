// Filters any pattern by supersampling it over the footprint. A small footprint, as near the camera, takes one sample.
#include "texture/lookup/site.lanes.h"

ISOMARCH_LANES_BEGIN
namespace {

using Method = SamplingPlan::Method;

// The mean over a grid that is centred on the footprint, so that the pattern does not slide as the counts change.
Vec3 supersampled(const Texture& texture, const Site& site, Mask active) {
  constexpr float kGolden = 0.618034f;
  constexpr float kSilver = 0.414214f;
  const SamplingPlan& plan = texture.plan;
  // Choose the number of samples along each side of the footprint, within the plan's limits.
  const Vec2 sides(length(site.here.dx), length(site.here.dy));
  const Vec2 wanted = floor(sides * select(from_bits(site.surface.blurred), 0.0f, Float(plan.detail))) + vec2(1);
  const Float thinning = min(sqrt(plan.max_in_all / (wanted.x * wanted.y)), 1.0f);
  const auto count_along = [&](Float count) HWY_ATTR {
    return clamp(plan.method == Method::grid ? count : round(count * thinning), 1.0f, plan.max_per_side);
  };
  const Vec2 counts(count_along(wanted.x), count_along(wanted.y));
  // Find the samples' spacing and the size of each patch, as fractions of the footprint's sides.
  const Vec2 step(1.0f / counts.x, 1.0f / counts.y);
  const Vec2 share(min(step.x, plan.widest_patch / max(sides.x, 1e-30f)),
                   min(step.y, plan.widest_patch / max(sides.y, 1e-30f)));
  // Sampling is sparse where the patches are too few to touch, or the points lie a feature or more apart. A regular
  // grid would then alias, so each row and column is shifted by a multiple of the golden ratio. Very sparse samples
  // also drift along their row, at a rate that keeps changing.
  const Mask sparse = plan.method == Method::patches
                          ? (counts.x < wanted.x) | (counts.y < wanted.y)
                          : max(sides.x * step.x, sides.y * step.y) * texture.frequency >= 1.0f;
  const auto own_stride = [](Float count, Float needed)
                              HWY_ATTR { return select(needed > 4.0f * count, kSilver, Float(0.0f)); };
  const Vec2 own(own_stride(counts.x, wanted.x), own_stride(counts.y, wanted.y));
  const auto stagger = [&](Float turns) HWY_ATTR { return select(sparse, turns - round(turns), 0.0f); };

  const Footprint world = site.world();
  Vec3 sum = vec3(0);
  Vec2 index = vec2(0);
  while (any(active)) {
    const Vec2 place = index - (counts - vec2(1)) * 0.5f;
    const Vec2 drift = place * abs(place) * own;
    const Vec2 shift(stagger(place.y * kGolden + drift.x), stagger(place.x * kGolden + drift.y));
    const Vec2 centre = (place + shift) * step;
    const Footprint world_part = part_of(world, centre, share);
    Site patch = site.moved(part_of(site.here, centre, share), site.normal);
    patch.world_part = &world_part;
    patch.active = active;
    sum = select(active, sum + evaluate_pattern(texture, patch), sum);
    const Mask row_ends = index.x + 1.0f >= counts.x;
    index = select(row_ends, Vec2(0.0f, index.y + 1.0f), Vec2(index.x + 1.0f, index.y));
    active &= index.y < counts.y;
  }
  return sum * (step.x * step.y);
}

// Under a footprint that is many periods wide, the mean is nearer the truth than any number of samples that we can
// afford.
Vec3 supersampled_or_mean(const Texture& texture, const Site& site) {
  const Float periods = length(principal_axes(site.here.dx, site.here.dy).minor) / texture.period;
  const Float faded = smoothstep(1.5f, 5.0f, periods);
  const Mask active = site.active & (faded < 1.0f);
  const Vec3 mean = texture.mean.value_or(vec3(0));
  return select(active, mix(supersampled(texture, site, active), mean, faded), mean);
}

}  // namespace

Site site_in_pattern(const Texture& texture, const Site& in_uvw) {
  const Footprint here = footprint_in_pattern(texture, texture.pattern_from_uvw, in_uvw.here);
  if (!texture.projector.solid()) return in_uvw.moved(here, in_uvw.normal);
  return in_uvw.moved(here, normalize(transform(texture.normal_from_uvw, in_uvw.normal)));
}

Vec3 evaluate_planned(const Texture& texture, const Site& in_uvw) {
  return evaluate_sampled(texture, site_in_pattern(texture, in_uvw));
}

Vec3 evaluate_sampled(const Texture& texture, const Site& in_pattern) {
  if (texture.plan.method == Method::whole) return evaluate_pattern(texture, in_pattern);
  if (texture.plan.method == Method::point) {
    const Footprint world_point = point_of(in_pattern.world());
    Site point = in_pattern.moved(point_of(in_pattern.here), in_pattern.normal);
    point.world_part = &world_point;
    return evaluate_pattern(texture, point);
  }
  return texture.mean ? supersampled_or_mean(texture, in_pattern)
                      : supersampled(texture, in_pattern, in_pattern.active);
}

ISOMARCH_LANES_END
