#include "render/transport/trace.lanes.h"

#include "render/camera/camera.lanes.h"

ISOMARCH_LANES_BEGIN
namespace {

// A ray that is lifted off a rough surface may start beyond a neighbouring piece of it. It has met that piece, and must
// not go on through the solid.
void end_buried_rays(LaneSet from_outside, Hits& hits) {
  const LaneSet buried = hits.inside & from_outside;
  hits.inside &= ~buried;
  hits.lanes |= buried;
  hits.rough |= buried;
  for (const int i : vectors_in(buried)) {
    for (Floats* length : {&hits.t, &hits.stop, &hits.gap})
      store(select(load(buried, i), 0.0f, load(*length, i)), *length, i);
  }
}

// Out of focus, a pixel's samples lie far apart on the surface. Each footprint is widened to cover the gap to the next
// sample, so that textures and highlights there are smooth.
void defocus_footprints(const Camera& camera, Interaction& at) {
  Patch& patch = at.surface.patch;
  for (const int i : vectors_in(at.hits.lanes)) {
    const Float sharp_at = distance_to_focus(camera, load(at.rays.direction, i));
    const Float gap = at.lens_spacing * (1.0f - load(at.hits.t, i) / sharp_at) / load(patch.width, i);
    const Float growth = select(load(at.hits.lanes, i), min(length(Vec2(gap, 1.0f)), 1000.0f), 1.0f);
    store(load(patch.dpdx, i) * growth, patch.dpdx, i);
    store(load(patch.dpdy, i) * growth, patch.dpdy, i);
  }
}

void resolve_hits(Workspace& work, Interaction& at) {
  at.work = &work;
  if (at.hits.lanes == 0) return;
  find_surface(work, at.rays, at.hits, at.surface);
  if (at.lens_spacing > 0) defocus_footprints(work.view.camera, at);
  find_material_parameters(work.view, at.surface, at.material);
}

// The glass's own tape does not show an opaque wall just behind it. A ray that leaves the glass must start before that.
void stop_short_of(const Hits& opaque, Interaction& at) {
  for (const int i : vectors_in(at.hits.lanes & opaque.lanes)) {
    const Float cosine = abs(dot(load(at.rays.direction, i), load(at.surface.patch.normal, i)));
    const Float gap = (load(opaque.t, i) - load(at.hits.t, i)) * cosine;
    const Float depth = load(at.surface.departure.depth, i);
    store(select(load(opaque.lanes, i), clamp(0.4f * gap, 0.0f, depth), depth), at.surface.departure.depth, i);
  }
}

// A ray in glass either leaves the glass or meets something opaque that is sunk in it, whichever comes first.
void trace_within_glass(Workspaces& spaces, Interaction& at, const std::function<void()>& on_group) {
  const LaneSet lanes = at.rays.lanes;
  Hits opaque;
  march(*spaces.glass, at.rays, at.hits);
  march(*spaces.opaque, at.rays, opaque);

  // Where an opaque solid touches the glass, the solid wins. A ray spawned beyond the glass's surface would start
  // inside that solid.
  LaneSet blocked = 0;
  for (const int i : vectors_in(opaque.lanes)) {
    const Float t = load(at.hits.t, i);
    const Float width = fma(load(at.rays.spread, i), t, load(at.rays.width, i));
    // A hit that has not crossed its surface may be a whole tolerance from it.
    const Float unsure = select(load(at.hits.rough | at.hits.skimming, i), width, 0.0f);
    const Float rounding = rounding_error(load(at.rays.origin, i), max(t, spaces.scene.tape.magnitude()));
    blocked |= lanes_of(load(opaque.t, i) < t + unsure + contact_distance(width, rounding), i);
  }
  blocked &= opaque.lanes;

  const LaneSet immersed = at.hits.inside;
  const auto visit = [&](Workspace& work, LaneSet group) HWY_ATTR {
    if (group == 0) return;
    at.rays.lanes = group;
    at.hits.lanes &= group;
    at.immersed = immersed & group;
    resolve_hits(work, at);
    if (&work == &*spaces.glass && at.hits.lanes != 0) stop_short_of(opaque, at);
    on_group();
  };
  visit(*spaces.glass, lanes & ~blocked);
  at.hits = opaque;
  visit(*spaces.opaque, blocked);
}

}  // namespace

void trace_camera_rays(Workspaces& spaces, Interaction& at) {
  march(spaces.whole, at.rays, at.hits);
  resolve_hits(spaces.whole, at);
  at.immersed = at.hits.lanes != 0 ? at.material.glass & at.surface.inside : 0;
  if (at.immersed != 0) at.medium.absorption = at.material.gloss.absorption;
}

void trace_spawned_rays(Workspaces& spaces, Interaction& at, const std::function<void()>& on_group) {
  const LaneSet in_glass = spaces.glass ? at.medium.lanes_in(Medium::kGlass, at.rays.lanes) : 0;
  at.rays.lanes &= ~in_glass;
  if (at.rays.lanes != 0) {
    march(spaces.whole, at.rays, at.hits);
    end_buried_rays(at.medium.lanes_in(Medium::kOpenAir, at.rays.lanes), at.hits);
    at.immersed = 0;
    resolve_hits(spaces.whole, at);
    on_group();
  }
  at.rays.lanes = in_glass;
  if (in_glass != 0) trace_within_glass(spaces, at, on_group);
}

ISOMARCH_LANES_END
