#include "render/material/bsdf.lanes.h"

#include "render/march/normal.lanes.h"
#include "render/sampling/bilinear.lanes.h"

ISOMARCH_LANES_BEGIN
namespace {

constexpr float kLeastCosine = 0.01f;

// The change of the field's normal over each side of the footprint, from differences of its gradient.
void find_curvature(Workspace& work, const Surface& surface, LaneSet lanes, Bsdf& bsdf) {
  const Patch& patch = surface.patch;
  const MarchSettings::Normals method = work.scene.world.march.normals;
  Floats spacing;
  Floats radius;
  for (int i = 0; i < kPacketSize; i += kLanes) {
    // A second difference needs wider steps than a first, or rounding would curve a flat mirror.
    const Float width = load(patch.width, i);
    const Float wide = 1e-3f * (largest(abs(load(patch.position, i))) + 0.2f * work.view.camera.distance);
    // But they must not reach through thin glass.
    const Float step = clamp(wide, work.scene.subsets.glass ? kGlassFineness * width : width, 16.0f * width);
    store(step, spacing, i);
    store(4.0f * step + 2.0f * work.scene.world.march.precision * width, radius, i);
  }
  const PrunedTape parts = work.pruner.prune(patch.position, radius, lanes);
  Query query{patch.position, patch.width, kPacketSize, lanes};
  Points here;
  find_gradient(parts, method, query, spacing, here);

  for (const auto& [side, change] : {std::pair{&patch.dpdx, &bsdf.dndx}, std::pair{&patch.dpdy, &bsdf.dndy}}) {
    for (int i = 0; i < kPacketSize; i += kLanes) {
      store(fma(normalize(load(*side, i)), load(spacing, i), load(patch.position, i)), query.position, i);
    }
    find_gradient(parts, method, query, spacing, *change);
    for (int i = 0; i < kPacketSize; i += kLanes) {
      const Vec3 turn = normalize(load(*change, i)) - normalize(load(here, i));
      const Float steps = min(length(load(*side, i)) / load(spacing, i), 1.0f / max(length(turn), 1e-9f));
      const Mask valid = load(lanes, i) & is_finite(dot(turn, turn));
      store(select(valid, turn * select(load(surface.inside, i), -steps, steps), vec3(0)), *change, i);
    }
  }
}

HWY_INLINE Bilinear place_in_ggx_table(Float cosine, Float roughness) {
  constexpr float kLast = GgxTable::kSide - 1;
  return {sqrt(cosine) * kLast, roughness * kLast, GgxTable::kSide, GgxTable::kSide};
}

}  // namespace

void find_bsdf(Workspace& work, const Rays& rays, const Surface& surface, const MaterialParameters& material,
               Bsdf& bsdf) {
  find_curvature(work, surface, material.glossy, bsdf);
  const Gloss& gloss = material.gloss;
  const GgxTable& table = *work.scene.ggx_table;
  bsdf.glass_from_within = 0;
  for (int i = 0; i < kPacketSize; i += kLanes) {
    const Vec3 wo = -load(rays.direction, i);
    const Vec3 given = load(material.normal(surface), i);
    const Vec3 normal = normalize(fma(wo, max(kLeastCosine - dot(given, wo), 0.0f), given));
    store(normal, bsdf.normal, i);
    store(load(bsdf.dndx, i) + load(gloss.tilt_dx, i), bsdf.dndx, i);
    store(load(bsdf.dndy, i) + load(gloss.tilt_dy, i), bsdf.dndy, i);

    const Float roughness = saturate(load(gloss.roughness, i));
    const Float metallic = saturate(load(gloss.metallic, i));
    const Float transmission = saturate(load(gloss.transmission, i));
    const Float ior = clamp(load(gloss.ior, i), 0.1f, 10.0f);
    const Mask from_within = load(surface.inside, i) & (transmission > 0.0f);
    const Float eta = select(from_within, 1.0f / ior, ior);
    bsdf.glass_from_within |= lanes_of(from_within, i);
    store(square(roughness), bsdf.alpha, i);
    store(eta, bsdf.eta, i);

    // Look up the lobe's directional albedo, and the cosine that gives its mean Fresnel term.
    const Float cosine = clamp(dot(normal, wo), kLeastCosine, 1.0f);
    const Bilinear place = place_in_ggx_table(cosine, roughness);
    store(place.read(table.albedo.data()), bsdf.albedo, i);
    // Total internal reflection must begin just where refraction ends.
    const Float shift = select(eta < 1.0f, 0.0f, place.read(table.cosine_shift.data()));
    const Float mean_cosine = clamp(cosine + shift, kLeastCosine, 1.0f);

    // Divide the energy among the three lobes.
    const Vec3 color = load(material.color, i);
    const Float reflectance = fresnel(mean_cosine, eta);
    const Float specular = saturate(load(gloss.specular, i)) * reflectance;
    const Float glass = (1.0f - metallic) * transmission;
    const Float matte = 1.0f - metallic - glass;
    const Vec3 metal = mix(color, vec3(1), schlick_weight(mean_cosine));
    // Light passes two faces of a glass solid, and has its colour after both.
    const Vec3 lit = max(color, 0.0f);
    const Vec3 tint(sqrt(lit.x), sqrt(lit.y), sqrt(lit.z));
    store(color * (matte * (1.0f - specular)), bsdf.diffuse, i);
    store(fma(metal, metallic, Vec3(matte * specular + glass * reflectance)), bsdf.reflected, i);
    store(tint * (glass * (1.0f - reflectance)), bsdf.transmitted, i);
  }
}

void widen_lobe(const View& view, const Rays& rays, Float least_alpha, Bsdf& bsdf, int i) {
  const Float alpha = max(load(bsdf.alpha, i), least_alpha);
  const Float cosine = saturate(-dot(load(bsdf.normal, i), load(rays.direction, i)));
  store(alpha, bsdf.alpha, i);
  store(place_in_ggx_table(cosine, sqrt(alpha)).read(view.scene.ggx_table->albedo.data()), bsdf.albedo, i);
}

ISOMARCH_LANES_END
