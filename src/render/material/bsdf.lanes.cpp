#include "render/material/bsdf.lanes.h"

#include "render/march/curvature.lanes.h"
#include "render/sampling/bilinear.lanes.h"

ISOMARCH_LANES_BEGIN
namespace {

HWY_INLINE Bilinear place_in_ggx_table(Float cosine, Float roughness) {
  constexpr float kLast = GgxTable::kSide - 1;
  return {sqrt(cosine) * kLast, roughness * kLast, GgxTable::kSide, GgxTable::kSide};
}

}  // namespace

void find_bsdf(Workspace& work, const Rays& rays, const Surface& surface, const MaterialParameters& material,
               Bsdf& bsdf) {
  Curvature curvature;
  find_curvature(work, surface, material.glossy & ~(surface.blurred & ~material.glass), curvature);
  const Gloss& gloss = material.gloss;
  const GgxTable& table = *work.scene.ggx_table;
  bsdf.glass_from_within = 0;
  for (int i = 0; i < kPacketSize; i += kLanes) {
    const Vec3 wo = -load(rays.direction, i);
    const Vec3 given = load(material.normal(surface), i) + load(curvature.correction, i);
    const Vec3 normal = facing(given, wo);
    store(normal, bsdf.normal, i);
    store(load(curvature.dndx, i) + load(gloss.tilt_dx, i), bsdf.dndx, i);
    store(load(curvature.dndy, i) + load(gloss.tilt_dy, i), bsdf.dndy, i);

    Float roughness = saturate(load(gloss.roughness, i));
    if (const Float lost = load(gloss.lost_relief, i); any(lost > 0.0f)) {
      roughness = select(lost > 0.0f, min(sqrt(sqrt(square(square(roughness)) + lost)), 1.0f), roughness);
    }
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
