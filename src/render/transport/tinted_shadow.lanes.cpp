#include "render/transport/tinted_shadow.lanes.h"

#include <utility>

#include "render/microfacet/ggx.lanes.h"
#include "render/shadow/sphere_shadow.lanes.h"
#include "render/transport/interface.lanes.h"
#include "render/transport/spawn.lanes.h"
#include "render/transport/trace.lanes.h"
#include "render/transport/transmittance.lanes.h"
#include "render/volume/cloud_march.lanes.h"

ISOMARCH_LANES_BEGIN
namespace {

// A ray that has not reached the light after this many faces keeps what it has left.
constexpr int kMostFaces = 24;
constexpr float kNegligible = 1e-3f;

// What one face of glass lets through. Both faces of a pane reflect alike, so the outer side's angle serves for both.
// Toward an outline all light would be reflected; it is let through again there, so that the shadow runs smoothly into
// its penumbra.
HWY_INLINE Vec3 face_transmittance(const MaterialParameters& material, Float cosine, int i) {
  const Gloss& gloss = material.gloss;
  const Float ior = clamp(load(gloss.ior, i), 0.1f, 10.0f);
  const Float reflected = fresnel(mix(1.0f, cosine, smoothstep(0.0f, 0.35f, cosine)), max(ior, 1.0f / ior));
  const Float glass = (1.0f - saturate(load(gloss.metallic, i))) * saturate(load(gloss.transmission, i));
  const Vec3 color = max(load(material.color, i), 0.0f);
  const Vec3 passed = Vec3(sqrt(color.x), sqrt(color.y), sqrt(color.z)) * (glass * (1.0f - reflected));
  return select(load(material.glass, i), passed, vec3(0));
}

// Follows the rays straight through the glass. Returns the lanes that met any.
LaneSet transmit(Workspaces& spaces, const Tape* glass, const Interaction& from, const ShadowRays& rays, LaneSet lanes,
                 Points& passed) {
  // The rays go back and forth between these two.
  Interaction legs[2];
  Floats left = rays.length;
  Bsdf faces;
  faces.glass_from_within = 0;
  for (int i = 0; i < kPacketSize; i += kLanes) {
    spawn_rays(from, faces, {load(rays.direction, i), vec3(0), vec3(0)}, every_lane(false), 0.0f, legs[0].rays,
               legs[0].medium, i);
  }
  legs[1].rays = legs[0].rays;
  legs[1].medium = legs[0].medium;
  fill(passed, vec3(1));
  LaneSet met = 0;
  for (int face = 0; face < kMostFaces && lanes != 0; face++) {
    Interaction& at = legs[face % 2];
    Interaction& next = legs[1 - face % 2];
    at.rays.lanes = std::exchange(lanes, 0);
    const auto cross_face = [&]() HWY_ATTR {
      met |= at.immersed;
      for (const int i : vectors_in(at.rays.lanes)) {
        const Float t = load(at.hits.t, i);
        const Mask reached = load(at.hits.lanes, i) & (t < load(left, i));
        Vec3 share = select(load(at.immersed, i),
                            glass_transmittance(load(at.medium.absorption, i), min(t, load(left, i))), vec3(1));
        if (any(reached)) {
          const Float cosine = saturate(-dot(load(rays.direction, i), load(at.surface.patch.normal, i)));
          share *= select(reached, face_transmittance(at.material, cosine, i), vec3(1));
        }
        const Vec3 light = load(passed, i) * select(load(at.rays.lanes, i), share, vec3(1));
        store(light, passed, i);
        met |= lanes_of(reached, i);
        const Mask goes_on = reached & (largest(light) > kNegligible);
        if (!any(goes_on)) continue;
        // Other groups of this leg may have lanes in the same vector.
        Rays spawned;
        Medium medium;
        spawn_rays(at, faces, {load(rays.direction, i), vec3(0), vec3(0)}, every_lane(), 0.0f, spawned, medium, i);
        store(select(goes_on, load(spawned.origin, i), load(next.rays.origin, i)), next.rays.origin, i);
        store(select(goes_on, load(medium.kind, i), load(next.medium.kind, i)), next.medium.kind, i);
        next.medium.take(goes_on, medium, i);
        store(load(left, i) - select(goes_on, t, 0.0f), left, i);
        lanes |= lanes_of(goes_on, i);
      }
    };
    trace_spawned_rays(spaces, at, cross_face, glass);
  }
  return met;
}

// In the penumbra the ray itself misses the glass. The light that it stands for passes two faces of the nearest glass.
void transmit_beside(Workspace& work, const Surface& from, const ShadowRays& rays, const Floats& nearest_t,
                     LaneSet lanes, Points& passed) {
  Points position;
  Floats radius;
  for (int i = 0; i < kPacketSize; i += kLanes) {
    const Float t = load(nearest_t, i);
    store(fma(load(rays.direction, i), t, load(from.departure.origin, i)), position, i);
    store(kClear * max(rays.softness.width(t, load(rays.length, i), i), 4.0f * load(from.patch.width, i)), radius, i);
  }
  Surface surface;
  MaterialParameters material;
  find_materials_near(work, position, radius, from, lanes, surface, material);
  for (const int i : vectors_in(lanes)) {
    const Vec3 face = material.glass != 0 ? face_transmittance(material, 1.0f, i) : vec3(0);
    store(select(load(lanes, i), face * face, load(passed, i)), passed, i);
  }
}

void shade_by_glass(Workspaces& spaces, const Tape* glass, const Interaction& at, ShadowRays rays, Shadows& out) {
  for (const int i : vectors_in(rays.lanes)) rays.lanes &= ~lanes_of(load(out.past_solids, i) == 0.0f, i);
  if (rays.lanes == 0) return;
  Floats beside;
  Floats nearest_t;
  fill(nearest_t, 0);
  find_solid_visibility(spaces.of(glass), at.surface, rays, beside, &nearest_t);
  LaneSet dimmed = 0;
  LaneSet covered = 0;
  for (const int i : vectors_in(rays.lanes)) {
    dimmed |= lanes_of(load(beside, i) < 1.0f, i) & rays.lanes;
    covered |= lanes_of(load(beside, i) == 0.0f, i) & rays.lanes;
  }
  if (dimmed == 0) return;
  Points passed;
  fill(passed, vec3(0));
  const LaneSet missed = dimmed & ~(covered != 0 ? transmit(spaces, glass, at, rays, covered, passed) : 0);
  if (missed != 0) transmit_beside(spaces.of(glass), at.surface, rays, nearest_t, missed, passed);
  for (const int i : vectors_in(dimmed)) {
    const Float into_glass = select(load(dimmed, i), load(out.past_solids, i) * (1.0f - load(beside, i)), 0.0f);
    store(into_glass, out.into_glass, i);
    store(select(load(dimmed, i), load(passed, i) * into_glass, vec3(0)), out.out_of_glass, i);
  }
}

}  // namespace

void find_shadows(Workspaces& spaces, const Occluders& occluders, const Interaction& at, const ShadowRays& rays,
                  Shadows& out) {
  Workspace& work = spaces.of(occluders.marched);
  const Patch& patch = at.surface.patch;
  find_solid_visibility(work, at.surface, rays, out.past_solids);
  shade_by_clouds(work, patch.position, rays.direction, rays.length, patch.width, rays.lanes, out.past_solids);
  if (!occluders.spheres.empty()) shade_by_spheres(occluders.spheres, at.surface, rays, out.past_solids);
  fill(out.into_glass, 0);
  fill(out.out_of_glass, vec3(0));
  if (occluders.glass != nullptr) shade_by_glass(spaces, occluders.glass, at, rays, out);
}

ISOMARCH_LANES_END
