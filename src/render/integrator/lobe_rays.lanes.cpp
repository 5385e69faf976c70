#include "render/integrator/lobe_rays.lanes.h"

#include <algorithm>
#include <cmath>

ISOMARCH_LANES_BEGIN
namespace {

// Each ray shows a sharp copy of the scene. With this many, those of a white metal merge.
constexpr float kMostLobeRays = 40;
// Between these numbers of rays, a blur becomes so wide that neighbouring pixels can share it. Each pixel then traces
// only this fraction of any further rays.
constexpr float kUnsharedRays = 3;
constexpr float kSharedRays = 6;
constexpr float kOwnShare = 0.12f;
// A lobe whose share of the brightness on a screen is below this keeps to one ray.
constexpr float kFaintLobe = 0.1f;
// The rays needed for each pixel that alpha spans. The blur is some five times as wide, so its copies are a few pixels
// apart.
constexpr float kRaysPerPixelOfAlpha = 2;
// The rays needed for each radian by which the normal turns across the footprint, as on a wire or on fine bumps.
constexpr float kRaysPerTurn = 24;
// A diffuse colour hides a reflection of this share of its own strength.
constexpr float kHiddenByDiffuse = 0.6f;
// GGX has a long tail, in which a lone ray would show a stray copy of the scene. This share of the lobe is sampled.
constexpr float kCoreOfLobe = 0.95f;

// Roberts's R2 sequence, which spreads any number of points evenly over the unit square. Point 0 is its middle.
HWY_INLINE Vec2 r2_point(Float index) {
  return {fract(fma(index, 0.7548777f, 0.5f)), fract(fma(index, 0.5698403f, 0.5f))};
}

}  // namespace

void number_samples(const FilmPoints& film, Siblings& siblings) {
  siblings.samples = std::max(std::round(1 / (film.spacing * film.spacing)), 1.0f);
  fill(siblings.count, siblings.samples);
  const auto modulo_3 = [](Float x) HWY_ATTR { return floor(x) - 3.0f * floor((floor(x) + 0.5f) * (1 / 3.0f)); };
  for (int i = 0; i < kPacketSize; i += kLanes) {
    store(floor(fract(load(film.x, i)) * siblings.samples), siblings.index, i);
    store(fma(modulo_3(load(film.y, i)), 3.0f, modulo_3(load(film.x, i))), siblings.place, i);
  }
}

LobePlan plan_lobe(const Interaction& at, const Bsdf& bsdf, const Siblings& siblings, Float importance, bool through,
                   int i) {
  // A facet's tilt turns a reflected ray by twice as much, and a refracted one by far less.
  const Float bending = through ? min(0.5f * abs(1.0f - 1.0f / load(bsdf.eta, i)), 1.0f) : Float(1.0f);
  const Float alpha = load(bsdf.alpha, i) * bending;

  // Find the rays that the lobe deserves. By a screen's gamma, the same light shows more on a dark surface.
  const Float albedo = largest(load(bsdf.diffuse, i) + load(bsdf.reflected, i) + load(bsdf.transmitted, i));
  const Float lobe = max(largest(load(through ? bsdf.transmitted : bsdf.reflected, i)), 1e-9f);
  const Float showing = saturate(1.0f - kHiddenByDiffuse * largest(load(bsdf.diffuse, i)) / lobe);
  const Float brightness = showing * importance / sqrt(clamp(albedo, 0.04f, 1.0f));
  const Float deserved = clamp(fma(brightness - kFaintLobe, kMostLobeRays, 1.0f), 1.0f, kMostLobeRays);
  const Float prominence = saturate(0.5f * (deserved - 1.0f));
  if (!any(prominence > 0.0f)) return {1.0f, 1.0f, 1.0f, 0.0f, 0.0f, alpha};

  // Find the rays that it needs. A curved surface shrinks the blur to fewer pixels.
  const Float turn_x = length(load(bsdf.dndx, i));
  const Float turn_y = length(load(bsdf.dndy, i));
  const Float turn = mix(min(turn_x, turn_y), max(turn_x, turn_y), 0.25f) * bending;
  // Parallel rays have no spread, and their blur grows with the way to what they reflect. This is a guess at that.
  const float reach = std::max(at.work->view.camera.scene_size, at.work->view.camera.distance);
  const Float spread = max(load(at.rays.spread, i), load(at.surface.patch.width, i) / reach);
  const float footprints = std::sqrt(siblings.samples);  // across a pixel
  const Float pixel_angle = fma(turn, 2 * footprints, clamp(spread * footprints, 1e-9f, kWidestSpread));
  const Float for_blur = clamp(kRaysPerPixelOfAlpha * alpha / pixel_angle, 1.0f, deserved);
  const Float for_turn =
      siblings.resolve_turns ? min(kRaysPerTurn * unevenness(at, bsdf, i) * bending, deserved) : Float(1.0f);

  const Float count = load(siblings.count, i);
  // Neighbours can only share a lobe if their normals differ by well under its width.
  const Float alike = 1.0f - smoothstep(0.3f, 0.6f, max(turn_x, turn_y) * footprints / max(load(bsdf.alpha, i), 1e-9f));
  const Float shared = siblings.interleaved ? alike * smoothstep(kUnsharedRays, kSharedRays, for_blur) : Float(0.0f);
  // A pixel with several samples is on an edge, where it has fewer neighbours to lean on.
  const float own_share = std::min(kOwnShare * footprints, 1.0f);
  const Float own = mix(for_blur, min(for_blur, fma(for_blur - kSharedRays, own_share, kSharedRays)), shared);
  const Float wanted = max(own, for_turn) / count;
  const Float rays = select(wanted > 1.0f, wanted, 1.0f);
  const Float in_pixel = mix(rays, max(rays * count, for_blur), saturate(0.5f * (for_blur - 1.0f)));
  return {rays, in_pixel, max(for_blur, rays), prominence, shared, alpha};
}

LobeRay aim_lobe_ray(const Interaction& at, const Bsdf& bsdf, const Siblings& siblings, const LobePlan& plan,
                     int number, bool through, int i) {
  const DifferentialVector ray = direction_of(at.rays, i);
  DifferentialVector facet{load(bsdf.normal, i), load(bsdf.dndx, i), load(bsdf.dndy, i)};
  const Float eta = load(bsdf.eta, i);
  const auto place = static_cast<float>(number);
  Float weight = saturate(plan.rays - place);
  const Mask spreads = plan.in_pixel > 1.0f;
  if (!any(spreads)) {
    return {through ? refracted(ray, facet, eta) : reflected(ray, facet), every_lane(through), weight};
  }

  // Take the normal at some point of the footprint, and keep it facing the ray.
  const Vec2 offset = (r2_point(place) - vec2(0.5f)) * saturate(0.5f * (plan.rays - 1.0f));
  const Vec3 moved = fma(facet.dx, offset.x, fma(facet.dy, offset.y, facet.direction));
  const Basis basis(facing(moved, -ray.direction));

  // Tilt it as a microfacet. The rays lie on Vogel's spiral, which siblings take turns along, so that a pixel shows the
  // same blur with any number of samples. What the tilts leave of the lobe's width, each ray covers with its footprint.
  // Neighbouring pixels fill in the spiral's gaps, along a lattice of nine offsets.
  const Float outward = (load(siblings.place, i) - 4.0f) * (1 / 9.0f) * plan.shared;
  const Float around = (fract(load(siblings.place, i) * (4 / 9.0f) + 1 / 18.0f) - 0.5f) * plan.shared;
  const Float turn = fract((load(siblings.index, i) + 0.5f + outward) / load(siblings.count, i));
  const Vec2 point(kCoreOfLobe * min(fma(weight, turn, place) / plan.rays, 1.0f),
                   fract(fma(index_of_ray(siblings, number, i), 0.618034f, around)));
  const Float alpha = max(load(bsdf.alpha, i) * sqrt(1.0f - 1.0f / plan.in_pixel), 1e-6f);
  const Vec3 wo = basis.to_local(-ray.direction);
  const Vec3 tilt = sample_visible_normal(wo, alpha, point);
  facet.direction = select(spreads, basis.to_world(tilt), facet.direction);

  const DifferentialVector mirrored = reflected(ray, facet);
  if (through) {
    const Mask passes = (!spreads) | (other_leg(dot(wo, tilt)) < eta);
    return {select(passes, refracted(ray, facet, eta), mirrored), passes, weight};
  }
  // The floor keeps the weights' sum above 0.
  weight *= select(spreads, max(smith_g1(dot(mirrored.direction, basis.z), alpha), 1e-3f), 1.0f);
  return {mirrored, every_lane(false), weight};
}

ISOMARCH_LANES_END
