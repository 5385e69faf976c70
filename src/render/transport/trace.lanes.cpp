#include "render/transport/trace.lanes.h"

#include "render/camera/camera.lanes.h"
#include "render/transport/interface.lanes.h"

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

void resolve_hits(Workspaces& spaces, Workspace& work, Interaction& at, const Tape* earlier_glass = nullptr) {
  at.work = &work;
  if (at.hits.lanes == 0) return;
  find_surface(work, at.rays, at.hits, at.blurred, at.surface);
  if (at.lens_spacing > 0) defocus_footprints(work.view.camera, at);
  find_material_parameters(work.view, at.surface, at.material);
  if (at.material.glass != 0) resolve_interfaces(spaces, earlier_glass, at);
}

// The glass's own tape does not show a rival just behind it. A ray that leaves the glass must start before that.
void stop_short_of(const Hits& rival, Interaction& at) {
  for (const int i : vectors_in(at.hits.lanes & rival.lanes)) {
    const Float cosine = abs(dot(load(at.rays.direction, i), load(at.surface.patch.normal, i)));
    const Float gap = (load(rival.t, i) - load(at.hits.t, i)) * cosine;
    const Float depth = load(at.surface.departure.depth, i);
    store(select(load(rival.lanes, i), clamp(0.4f * gap, 0.0f, depth), depth), at.surface.departure.depth, i);
  }
}

// A ray in a body of glass either leaves it or meets a rival that is sunk in it, whichever comes first.
void trace_within_glass(Workspaces& spaces, const GlassBody& body, Interaction& at,
                        const std::function<void()>& on_group) {
  Workspace& own = spaces.of(body.own);
  const LaneSet lanes = at.rays.lanes;
  Hits rival;
  march(own, at.rays, at.hits);
  // A rival matters only before the glass's surface, or just behind it.
  constexpr float kWidthsBehind = 64;
  Floats end;
  for (int i = 0; i < kPacketSize; i += kLanes) {
    const Float t = load(at.hits.t, i);
    const Float width = fma(load(at.rays.spread, i), t, load(at.rays.width, i));
    store(min(fma(width, kWidthsBehind, 1.001f * t), spaces.view.max_distance), end, i);
  }
  march(spaces.of(body.rivals), at.rays, rival, {.end = &end});

  // Where a rival touches the glass, the rival wins. A ray spawned beyond the glass's surface would start
  // inside that solid.
  LaneSet blocked = 0;
  for (const int i : vectors_in(rival.lanes)) {
    const Float t = load(at.hits.t, i);
    const Float width = fma(load(at.rays.spread, i), t, load(at.rays.width, i));
    // A hit that has not crossed its surface may be a whole tolerance from it.
    const Float unsure = select(load(at.hits.rough | at.hits.skimming, i), width, 0.0f);
    const Float rounding = rounding_error(load(at.rays.origin, i), max(t, spaces.scene.tape.magnitude()));
    blocked |= lanes_of(load(rival.t, i) < t + unsure + contact_distance(width, rounding), i);
  }
  blocked &= rival.lanes;

  const LaneSet immersed = at.hits.inside;
  const auto visit = [&](Workspace& work, LaneSet group) HWY_ATTR {
    if (group == 0) return;
    at.rays.lanes = group;
    at.hits.lanes &= group;
    at.immersed = immersed & group;
    resolve_hits(spaces, work, at, &work == &own ? body.earlier : nullptr);
    if (&work == &own && at.hits.lanes != 0) stop_short_of(rival, at);
    on_group();
  };
  visit(own, lanes & ~blocked);
  at.hits = rival;
  visit(spaces.of(body.rivals), blocked);
}

}  // namespace

void trace_camera_rays(Workspaces& spaces, Interaction& at) {
  Workspace& work = spaces.of(spaces.scene.subsets.camera);
  march(work, at.rays, at.hits, {.margin = at.finds_grazing ? kGrazingWidths : spaces.scene.world.march.precision});
  at.immersed = 0;
  resolve_hits(spaces, work, at);
  if (at.hits.lanes != 0) at.immersed = at.material.glass & at.surface.inside;
}

void trace_spawned_rays(Workspaces& spaces, Interaction& at, const std::function<void()>& on_group,
                        const Tape* in_air) {
  const Subsets& subsets = spaces.scene.subsets;
  LaneSet in_glass = subsets.has_glass ? at.medium.lanes_in(Medium::kGlass, at.rays.lanes) : 0;
  const LaneSet open = at.rays.lanes & ~in_glass;
  const auto trace_in_air = [&](const Tape* tape, LaneSet lanes) HWY_ATTR {
    if (lanes == 0) return;
    at.rays.lanes = lanes;
    march(spaces.of(tape), at.rays, at.hits);
    end_buried_rays(at.medium.lanes_in(Medium::kOpenAir, lanes), at.hits);
    at.immersed = 0;
    resolve_hits(spaces, spaces.of(tape), at);
    on_group();
  };
  LaneSet diffused = 0;
  for (const int i : vectors_in(in_air == nullptr && subsets.diffused != subsets.reflected ? open : 0)) {
    diffused |= lanes_of(load(at.medium.diffused, i) > 0.0f, i) & open;
  }
  trace_in_air(in_air != nullptr ? in_air : subsets.reflected, open & ~diffused);
  trace_in_air(subsets.diffused, diffused);

  while (in_glass != 0) {
    const auto body_in = [&](LaneSet lanes) {
      return &subsets.body_of(static_cast<int>(at.medium.part[std::countr_zero(lanes)]));
    };
    const GlassBody* body = body_in(in_glass);
    LaneSet group = 0;
    for (LaneSet rest = in_glass; rest != 0; rest &= rest - 1) group |= body_in(rest) == body ? rest & ~(rest - 1) : 0;
    in_glass &= ~group;
    at.rays.lanes = group;
    trace_within_glass(spaces, *body, at, on_group);
  }
}

ISOMARCH_LANES_END
