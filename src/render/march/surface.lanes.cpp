#include "render/march/surface.lanes.h"

#include "render/march/footprint.lanes.h"
#include "render/march/normal.lanes.h"
#include "render/march/terrain_march.lanes.h"

ISOMARCH_LANES_BEGIN
namespace {

// A ray that grazes a plane has a footprint of almost any length. One that grazes a facet of uneven ground does not:
// its neighbour soon meets the next facet, and a longer footprint would bring in the colours of far-off places.
float least_descent_on(const Instruction& part) {
  const auto* terrain = primitive_in<Terrain>(part);
  return std::max(terrain == nullptr ? 0 : 0.05f * std::min(static_cast<float>(terrain->bulge()), 1.0f), 1e-4f);
}

// Near an edge the marcher's secant lands beside the surface or under it. One Newton step puts `lanes` on it.
void settle_on_surface(std::span<const TapeEntry> parts, LaneSet lanes, Hits& hits, Patch& patch) {
  if (lanes == 0) return;
  FieldSample sample;
  evaluate(parts, {patch.position, patch.width, kPacketSize, lanes}, sample);
  for (const int i : vectors_in(lanes)) {
    const Vec3 gradient = load(patch.normal, i);
    const Float slope = length(gradient);
    const Mask moved = load(lanes, i) & (slope > 0.1f) & is_finite(slope);
    const Float most = 5.0f * load(hits.gap, i);
    const Float off = clamp(load(sample.distance, i) / max(slope, 1.0f), -most, most);
    const Vec3 position = load(patch.position, i);
    store(select(moved, fma(gradient, -off / slope, position), position), patch.position, i);
    store(select(moved, 0.25f * abs(off), load(hits.gap, i)), hits.gap, i);
  }
}

}  // namespace

void find_surface(Workspace& work, const Rays& rays, Hits& hits, Surface& surface) {
  Patch& patch = surface.patch;
  surface.lanes = hits.lanes;
  surface.inside = hits.inside & hits.lanes;
  fill(patch.unit, 1);

  Floats radius;
  for (int i = 0; i < kPacketSize; i += kLanes) {
    const Float t = select(load(hits.lanes, i), load(hits.t, i), 0.0f);
    const Vec3 position = fma(load(rays.direction, i), t, load(rays.origin, i));
    const Float width = fma(load(rays.spread, i), t, load(rays.width, i));
    store(position, patch.position, i);
    store(width, patch.width, i);
    // The hit may lie five gaps (see Hits::gap) past the last step. The pruning radius must cover that, and all that is
    // near each sample of the normal.
    store(6.0f * load(hits.gap, i) + 4.0f * normal_spacing(position, width, work.pruner.tape().magnitude()), radius, i);
  }
  const PrunedTape& parts = surface.parts = work.pruner.prune(patch.position, radius, hits.lanes);
  find_owners(parts, patch.position, patch.width, hits.lanes, surface.owners);

  Floats spacing;
  fill(spacing, 0);
  Floats least_descent;
  fill(least_descent, 1);
  LaneSet smooth = 0;
  for (const Owners::Owner& owner : surface.owners) {
    const Instruction& part = *owner.part->instruction;
    if (part.zero != Zero::rough && primitive_in<Terrain>(part) == nullptr && primitive_in<HalfSpace>(part) == nullptr)
      smooth |= owner.lanes;
    const float descent = least_descent_on(part);
    for (const int i : vectors_in(owner.lanes)) {
      const Mask owned = load(owner.lanes, i);
      store(select(owned, part.magnitude, load(spacing, i)), spacing, i);
      store(select(owned, descent, load(least_descent, i)), least_descent, i);
      if (part.zero != Zero::rough) continue;
      const Float t = select(owned, load(hits.stop, i), load(hits.t, i));
      store(t, hits.t, i);
      store(select(owned, fma(load(rays.direction, i), t, load(rays.origin, i)), load(patch.position, i)),
            patch.position, i);
    }
  }
  for (int i = 0; i < kPacketSize; i += kLanes) {
    const Vec3 position = load(patch.position, i);
    const Float usual = normal_spacing(position, load(patch.width, i), load(spacing, i));
    const Float fine = spacing_on_glass(position, usual, load(spacing, i));
    store(work.scene.subsets.glass ? select(load(smooth, i), fine, usual) : usual, spacing, i);
  }
  const auto on_terrain = [](const Owners::Owner& owner) { return primitive_in<Terrain>(*owner.part->instruction); };
  Query query{patch.position, patch.width, kPacketSize, hits.lanes};
  for (const Owners::Owner& owner : surface.owners) query.wanted &= on_terrain(owner) ? ~owner.lanes : hits.lanes;
  find_gradient(parts, work.scene.world.march.normals, query, spacing, patch.normal);
  for (const Owners::Owner& owner : surface.owners) {
    query.wanted = owner.lanes;
    if (on_terrain(owner)) find_terrain_gradient(owner.part, query, spacing, patch.normal);
  }
  settle_on_surface(parts, smooth, hits, patch);

  for (int i = 0; i < kPacketSize; i += kLanes) {
    const Vec3 direction = load(rays.direction, i);
    const Vec3 gradient = load(patch.normal, i);
    const Float slope = length(gradient);
    const Mask valid = load(hits.lanes, i) & (slope > 1e-6f) & is_finite(slope);
    const Vec3 normal =
        select(valid, gradient * (select(load(hits.inside, i), Float(-1.0f), 1.0f) / slope), -direction);
    const Float t = select(load(hits.lanes, i), load(hits.t, i), 0.0f);
    store(normal, patch.normal, i);
    store(footprint_edge(rays.dx, i, direction, t, normal, load(least_descent, i)), patch.dpdx, i);
    store(footprint_edge(rays.dy, i, direction, t, normal, load(least_descent, i)), patch.dpdy, i);
    const Float per_descent = 1.0f / min(dot(direction, normal), -1e-6f);
    store(dot(load(rays.dx.direction, i), normal) * per_descent, surface.lean_x, i);
    store(dot(load(rays.dy.direction, i), normal) * per_descent, surface.lean_y, i);
  }
}

ISOMARCH_LANES_END
