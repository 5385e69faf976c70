#include "render/lobes.lanes.h"

#include "render/bilinear.lanes.h"
#include "render/normal.lanes.h"

ISOMARCH_LANES_BEGIN
namespace {

constexpr float kLeastCosine = 0.01f;

// The change of the field's normal over each side of the footprint, from differences of its gradient.
void find_curvature(Workspace& work, const Surface& surface, LaneSet lanes, Lobes& lobes) {
  const Patch& patch = surface.patch;
  const MarchSettings::Normals method = work.stage.world.march.normals;
  Floats spacing;
  Floats radius;
  for (int i = 0; i < kPacketSize; i += kLanes) {
    // A second difference needs wider steps than a first, or rounding would curve a flat mirror.
    const Float width = load(patch.width, i);
    const Float wide = 1e-3f * (largest(abs(load(patch.position, i))) + 0.2f * work.stage.camera.distance);
    // But they must not reach through thin glass.
    const Float step = clamp(wide, work.stage.subsets.glass ? kGlassFineness * width : width, 16.0f * width);
    store(step, spacing, i);
    store(4.0f * step + 2.0f * work.stage.world.march.precision * width, radius, i);
  }
  const std::span<const Step> parts = work.pruner.prune(patch.position, radius, lanes);
  Query query{patch.position, patch.width, kPacketSize, lanes};
  Points here;
  find_gradient(parts, method, query, spacing, here);

  for (const auto& [side, change] : {std::pair{&patch.dpdx, &lobes.dndx}, std::pair{&patch.dpdy, &lobes.dndy}}) {
    for (int i = 0; i < kPacketSize; i += kLanes) {
      store(fma(normalize(load(*side, i)), load(spacing, i), load(patch.position, i)), query.position, i);
    }
    find_gradient(parts, method, query, spacing, *change);
    for (int i = 0; i < kPacketSize; i += kLanes) {
      const Vec3 turn = normalize(load(*change, i)) - normalize(load(here, i));
      const Float steps = min(length(load(*side, i)) / load(spacing, i), 1.0f / max(length(turn), 1e-9f));
      const Mask sound = load(lanes, i) & is_finite(dot(turn, turn));
      store(select(sound, turn * select(load(surface.inside, i), -steps, steps), vec3(0)), *change, i);
    }
  }
}

HWY_INLINE Bilinear place_in_gloss_table(Float cosine, Float roughness) {
  constexpr float kLast = GlossTable::kSide - 1;
  return {sqrt(cosine) * kLast, roughness * kLast, GlossTable::kSide, GlossTable::kSide};
}

}  // namespace

void find_lobes(Workspace& work, const Rays& rays, const Surface& surface, const Finish& finish, Lobes& lobes) {
  find_curvature(work, surface, finish.glossy, lobes);
  const Gloss& gloss = finish.gloss;
  const GlossTable& table = *work.stage.gloss_table;
  lobes.glass_from_within = 0;
  for (int i = 0; i < kPacketSize; i += kLanes) {
    const Vec3 view = -load(rays.direction, i);
    const Vec3 given = load(finish.normal(surface), i);
    const Vec3 normal = normalize(fma(view, max(kLeastCosine - dot(given, view), 0.0f), given));
    store(normal, lobes.normal, i);
    store(load(lobes.dndx, i) + load(gloss.tilt_dx, i), lobes.dndx, i);
    store(load(lobes.dndy, i) + load(gloss.tilt_dy, i), lobes.dndy, i);

    const Float roughness = saturate(load(gloss.roughness, i));
    const Float metallic = saturate(load(gloss.metallic, i));
    const Float transmission = saturate(load(gloss.transmission, i));
    const Float ior = clamp(load(gloss.ior, i), 0.1f, 10.0f);
    const Mask from_within = load(surface.inside, i) & (transmission > 0.0f);
    const Float eta = select(from_within, 1.0f / ior, ior);
    lobes.glass_from_within |= lanes_of(from_within, i);
    store(square(roughness), lobes.alpha, i);
    store(eta, lobes.eta, i);

    const Float cosine = clamp(dot(normal, view), kLeastCosine, 1.0f);
    const Bilinear place = place_in_gloss_table(cosine, roughness);
    store(place.read(table.albedo.data()), lobes.albedo, i);
    // Total internal reflection must begin just where refraction ends.
    const Float shift = select(eta < 1.0f, 0.0f, place.read(table.cosine_shift.data()));
    const Float mean_cosine = clamp(cosine + shift, kLeastCosine, 1.0f);

    const Vec3 color = load(finish.color, i);
    const Float reflectance = fresnel(mean_cosine, eta);
    const Float coat = saturate(load(gloss.specular, i)) * reflectance;
    const Float glass = (1.0f - metallic) * transmission;
    const Float matte = 1.0f - metallic - glass;
    const Vec3 metal = mix(color, vec3(1), grazing_share(mean_cosine));
    // Light passes two faces of a glass solid, and has its colour after both.
    const Vec3 lit = max(color, 0.0f);
    const Vec3 tint(sqrt(lit.x), sqrt(lit.y), sqrt(lit.z));
    store(color * (matte * (1.0f - coat)), lobes.diffuse, i);
    store(fma(metal, metallic, Vec3(matte * coat + glass * reflectance)), lobes.reflected, i);
    store(tint * (glass * (1.0f - reflectance)), lobes.transmitted, i);
  }
}

void widen_lobe(const Stage& stage, const Rays& rays, Float least_alpha, Lobes& lobes, int i) {
  const Float alpha = max(load(lobes.alpha, i), least_alpha);
  const Float cosine = saturate(-dot(load(lobes.normal, i), load(rays.direction, i)));
  store(alpha, lobes.alpha, i);
  store(place_in_gloss_table(cosine, sqrt(alpha)).read(stage.gloss_table->albedo.data()), lobes.albedo, i);
}

ISOMARCH_LANES_END
