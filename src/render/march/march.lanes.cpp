#include "render/march/march.lanes.h"

#include <algorithm>

#include "render/march/sphere_tracer.lanes.h"
#include "render/march/terrain_march.lanes.h"

ISOMARCH_LANES_BEGIN
namespace {

// Shortens each ray to the first ground (a top-level plane or terrain) that it meets, and notes the rays that start
// below one.
void meet_grounds(Workspace& work, const Rays& rays, Hits& hits) {
  const Tape& tape = work.pruner.tape();
  for (const Ground& ground : tape.grounds()) {
    if (ground.is_terrain) continue;
    for (const int i : vectors_in(rays.lanes)) {
      const Float height = dot(ground.normal, load(rays.origin, i)) + ground.offset;
      const Float descent = -dot(ground.normal, load(rays.direction, i));
      const Float t = height / max(descent, 1e-20f);
      const Mask meets = (descent > 0.0f) & (height >= 0.0f) & (t < load(hits.t, i));
      store(select(meets, t, load(hits.t, i)), hits.t, i);
      hits.lanes |= lanes_of(meets, i) & rays.lanes;
      hits.inside |= lanes_of(height < 0.0f, i) & rays.lanes;
    }
  }
  for (const Ground& ground : tape.grounds()) {
    if (ground.is_terrain) meet_terrain(work, ground, rays, hits);
  }
}

// A ray below a plane is inside the solid at least until it has come up through that plane, if it ever does.
void leave_grounds(const Tape& tape, const Rays& rays, LaneSet lanes, Floats& start) {
  for (const Ground& ground : tape.grounds()) {
    if (ground.is_terrain) continue;
    for (const int i : vectors_in(lanes)) {
      const Float depth = -(dot(ground.normal, load(rays.origin, i)) + ground.offset);
      const Float t = depth / max(dot(ground.normal, load(rays.direction, i)), 1e-20f);
      store(max(load(start, i), select(depth > 0.0f, t, 0.0f)), start, i);
    }
  }
}

// Marches `lanes` as far as their hits.t. `side` is 1 outside the solids and -1 inside.
void march_field(Workspace& work, const Rays& rays, LaneSet lanes, float side, Hits& hits) {
  const MarchSettings& settings = work.scene.world.march;
  const float near_widths = 2 * std::max(1.0f, settings.precision);
  const Floats end = hits.t;
  Floats start;
  Floats radius;
  Floats slope;
  for (const int i : vectors_in(lanes)) {
    store(0.0f, start, i);
    store(near_widths * load(rays.width, i), radius, i);
    store(max(near_widths * load(rays.spread, i), kLeastSlope), slope, i);
  }
  if (side < 0) {
    leave_grounds(work.pruner.tape(), rays, lanes, start);
    for (const int i : vectors_in(lanes)) {
      lanes &= ~lanes_of(load(start, i) > load(end, i), i);
      store(min(load(start, i), load(end, i)), start, i);
    }
  }
  const Cones cones{rays.origin, rays.direction, start, end, radius, slope, lanes};
  Pruned pruned;
  work.pruner.prune(cones, side > 0 ? Grounds::left_out : Grounds::included, pruned);
  if (pruned.lanes == 0) return;
  sphere_trace(work, rays, cones, pruned, side, hits);
}

}  // namespace

void march(Workspace& work, const Rays& rays, Hits& hits) {
  const float far = work.view.max_distance;
  hits.lanes = hits.inside = hits.grazing = hits.rough = hits.skimming = 0;
  fill(hits.t, far);
  fill(hits.gap, 0);
  fill(hits.steps, 0);
  work.counts.rays += std::popcount(rays.lanes);

  meet_grounds(work, rays, hits);
  hits.stop = hits.t;
  march_field(work, rays, rays.lanes & ~hits.inside, 1, hits);
  if (hits.inside == 0) return;

  hits.lanes &= ~hits.inside;
  hits.rough &= ~hits.inside;
  for (const int i : vectors_in(hits.inside)) store(select(load(hits.inside, i), far, load(hits.t, i)), hits.t, i);
  march_field(work, rays, hits.inside, -1, hits);
}

ISOMARCH_LANES_END
