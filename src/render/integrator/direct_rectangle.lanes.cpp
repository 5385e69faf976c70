#include "render/integrator/direct_rectangle.lanes.h"

#include "render/integrator/highlight.lanes.h"
#include "render/light/rectangle.lanes.h"
#include "render/shadow/rectangle_shadow.lanes.h"

ISOMARCH_LANES_BEGIN
namespace {

// A highlight below this share of the lamp's radiance is not worth shadow rays.
constexpr float kFaintestShine = 1e-6f;

struct Shine {
  Overlap overlap;
  Float angle;  // the lobe's width
};

// Integrates the reflected lobe over the rectangle. A transformed cosine with the lobe's peak stands in for GGX. The
// result is then corrected by the ratio of the two in the mean direction, which makes it exact for a small lamp.
HWY_INLINE Shine shine_of(const Lamp& lamp, const Interaction& at, const Bsdf& bsdf, int i) {
  const Highlight gloss(bsdf, at.rays, 0, i);
  const Float alpha = gloss.alpha();
  const Vec3 normal = load(bsdf.normal, i);
  // A rough lobe leans from the mirror's direction toward the normal (Lagarde and de Rousiers 2014).
  const Vec3 axis = normalize(
      mix(normal, reflect(load(at.rays.direction, i), normal), (1.0f - alpha) * (sqrt(1.0f - alpha) + alpha)));
  const CosineLobe lobe = CosineLobe::reflected(normal, axis, gloss.ggx(axis) * (1 / kPi));
  Overlap overlap = overlap_of(lobe, lamp, load(at.surface.patch.position, i));
  const Float ratio = gloss.ggx(overlap.direction) / max(kPi * lobe.pdf(overlap.direction), 1e-30f);
  overlap.share = min(overlap.share * ratio, 1.0f);
  return {overlap, lobe.width.y};
}

// Finds the visible share of the rectangle. Each ray of the grid counts by the light that comes from its direction.
void find_visible_share(Workspaces& spaces, const Occluders& occluders, const Lamp& lamp, const Interaction& at,
                        LaneSet lanes, Points& share) {
  const LampRectangle& rectangle = *lamp.rectangle;
  Floats total{};
  Shadows sum{};
  for (const ShadowTarget& target : rectangle.targets) {
    ShadowRays rays;
    rays.lanes = 0;
    rays.softness.room = target.room;
    rays.softness.linear = true;
    Floats weights;
    for (int i = 0; i < kPacketSize; i += kLanes) {
      const Vec3 offset = Vec3(target.position) - load(at.surface.departure.origin, i);
      const Float distance = max(length(offset), 1e-15f);
      const Float spread = rectangle.spacing / distance;
      const Mask aimed = aim_at_rectangle(lamp, at.surface, offset / distance, spread, rays, i) & load(lanes, i);
      const Vec3 toward = load(rays.direction, i);
      const Float cosines = dot(toward, load(at.surface.patch.normal, i)) * dot(toward, lamp.direction);
      store(select(aimed, cosines * square(spread) / (1.0f + square(spread)), 0.0f), weights, i);
      rays.lanes |= lanes_of(aimed, i);
    }
    if (rays.lanes == 0) continue;
    Shadows shadows;
    find_shadows(spaces, occluders, at, rays, shadows);
    for (const int i : vectors_in(rays.lanes)) {
      const Float weight = load(weights, i);
      const Float past_solids = select(load(rays.lanes, i), load(shadows.past_solids, i), 0.0f);
      store(fma(past_solids, weight, load(sum.past_solids, i)), sum.past_solids, i);
      store(fma(load(shadows.into_glass, i), weight, load(sum.into_glass, i)), sum.into_glass, i);
      store(fma(load(shadows.out_of_glass, i), weight, load(sum.out_of_glass, i)), sum.out_of_glass, i);
      store(load(total, i) + weight, total, i);
    }
  }
  for (const int i : vectors_in(lanes)) {
    const auto centred = [&](Float part)
                             HWY_ATTR { return centred_visibility(rectangle, part / max(load(total, i), 1e-30f)); };
    const Float past_solids = centred(load(sum.past_solids, i));
    const Float past_glass = centred(load(sum.past_solids, i) - load(sum.into_glass, i));
    const Vec3 tint = load(sum.out_of_glass, i) / max(load(sum.into_glass, i), 1e-30f);
    store(fma(tint, past_solids - past_glass, Vec3(past_glass)), share, i);
  }
}

}  // namespace

void add_rectangle(Workspaces& spaces, const Lamp& lamp, const Interaction& at, const Bsdf* bsdf, LaneSet matte,
                   LaneSet glossy, Lighting& lighting) {
  const Surface& surface = at.surface;
  Floats diffuse;
  Floats shine;
  // A lobe that is wider than the lamp has the shadow of the whole lamp. A narrower one has a ray of its own, so that
  // what stands before the lamp is outlined in its mirror image.
  Floats breadth;
  LaneSet whole = 0;
  ShadowRays narrow;
  narrow.lanes = 0;
  narrow.softness.room = lamp.room;
  for (int i = 0; i < kPacketSize; i += kLanes) {
    const Vec3 position = load(surface.patch.position, i);
    const CosineLobe lambertian = CosineLobe::about(load(at.material.normal(surface), i), 1.0f);
    const Mask diffuses = load(matte, i);
    store(any(diffuses) ? select(diffuses, overlap_of(lambertian, lamp, position).share, 0.0f) : 0.0f, diffuse, i);
    whole |= lanes_of(load(diffuse, i) > 0.0f, i);
    if (glossy == 0) continue;

    const Shine found = shine_of(lamp, at, *bsdf, i);
    const Mask shines = load(glossy, i) & (found.overlap.share > kFaintestShine);
    const Float lamp_angle = lamp.rectangle->spacing / max(length(Vec3(lamp.position) - position), 1e-15f);
    const Mask aimed = aim_at_rectangle(lamp, surface, found.overlap.direction, 0.5f * found.angle, narrow, i);
    store(select(shines, found.overlap.share, 0.0f), shine, i);
    store(smoothstep(found.angle / lamp_angle), breadth, i);
    whole |= lanes_of(shines & (load(breadth, i) > 0.0f), i);
    narrow.lanes |= lanes_of(shines & aimed & (load(breadth, i) < 1.0f), i);
  }

  Points of_whole;
  Shadows of_narrow;
  const bool shadows = lamp.shadows && lighting.occluders != nullptr;
  if (shadows) find_visible_share(spaces, *lighting.occluders, lamp, at, whole, of_whole);
  if (shadows && narrow.lanes != 0) find_shadows(spaces, *lighting.occluders, at, narrow, of_narrow);
  for (const int i : vectors_in(surface.lanes)) {
    const Vec3 visible = shadows ? select(load(whole, i), load(of_whole, i), vec3(0)) : vec3(1);
    store(fma(visible * lamp.radiance, load(diffuse, i), load(lighting.diffuse, i)), lighting.diffuse, i);
    if (glossy == 0) continue;
    const Vec3 own = shadows ? select(load(narrow.lanes, i), of_narrow.visibility(i), vec3(0)) : vec3(1);
    const Vec3 shown = mix(own, visible, load(breadth, i)) * lamp.radiance;
    store(fma(shown, load(shine, i), load(lighting.highlight, i)), lighting.highlight, i);
  }
}

ISOMARCH_LANES_END
