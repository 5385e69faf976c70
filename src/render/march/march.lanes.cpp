#include "render/march/march.lanes.h"

#include <algorithm>

#include "render/march/lattice.lanes.h"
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
  // A ray that has come out is known to have crossed, however shallow its course.
  const float least_approach = side > 0 ? 0.2f : 0.005f;
  const Floats end = hits.t;
  Floats start;
  Floats radius;
  Floats slope;
  Floats resolved;  // the width at the start, for the tolerance
  for (const int i : vectors_in(lanes)) {
    const Float width = load(rays.width, i);
    store(work.scene.subsets.glass ? glass_width(width, load(rays.origin, i)) : width, resolved, i);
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

  LatticeWalk walk(cones, pruned, 1, side, work.view.camera.distance);
  Floats last_t;
  Floats last_distance;  // infinite unless the last step was near
  Floats near_steps;
  fill(last_t, 0);
  fill(last_distance, kInfinity);
  fill(near_steps, 0);
  while (const LaneSet live = walk.live()) {
    walk.read(rays.width, rays.spread);
    work.counts.steps += std::popcount(live);
    for (const int i : vectors_in(live)) {
      const LatticeWalk::Place at = walk.look(i);
      store(load(hits.steps, i) + select(load(live, i), Float(1.0f), 0.0f), hits.steps, i);
      const Float width = fma(load(rays.spread, i), at.t, load(rays.width, i));
      const Float tolerance = settings.precision * fma(load(rays.spread, i), at.t, load(resolved, i));
      // What is thinner than half the tolerance may be stepped over, as it may be passed by.
      const Float stride = max(at.step, 0.5f * tolerance);
      // Only steps near a surface count against max_steps, and a step shorter than the distance counts only as that
      // fraction of a step. The number of far steps depends on the pruning, and is always finite.
      const Float spent = select(at.stands & (at.distance < at.radius), stride / max(at.distance, stride), 0.0f);
      const Float steps = load(near_steps, i) + spent;
      // Where two solids touch, the field rises to 0 and falls again, so a ray inside them has arrived only once it is
      // outside both. The exception is a ray that bounced in a crease and starts just under the other face: it ends
      // where it starts.
      const Mask arrived = at.distance < (side > 0 ? tolerance : select(at.t > 0.0f, -0.25f * tolerance, tolerance));
      const Mask stopped = at.stands & (arrived | (steps >= static_cast<float>(settings.max_steps)));
      const Float before = load(last_distance, i);
      hits.grazing |= lanes_of(at.stands & (before < kGrazingWidths * width) & (at.distance > before), i);
      if (any(stopped)) {
        // The secant through the last two steps lands on the surface itself.
        const Float approach = select(before < kInfinity, (before - at.distance) / (at.t - load(last_t, i)), 1.0f);
        const Float landing =
            clamp(at.t + min(at.distance, tolerance) / max(approach, least_approach), 0.0f, load(end, i));
        store(select(stopped, landing, load(hits.t, i)), hits.t, i);
        store(select(stopped, abs(at.distance), load(hits.gap, i)), hits.gap, i);
        store(select(stopped, at.t, load(hits.stop, i)), hits.stop, i);
        hits.lanes |= lanes_of(stopped, i);
        if (side > 0) hits.inside |= lanes_of(stopped & (at.t <= 0.0f) & (at.distance < 0.0f), i);
        work.counts.out_of_steps += count(stopped & !arrived);
      }
      store(steps, near_steps, i);
      store(select(at.stands, at.t, load(last_t, i)), last_t, i);
      store(select(at.stands, select(at.near, at.distance, kInfinity), before), last_distance, i);
      walk.advance(at, stopped, stride, true, i);
    }
  }
}

}  // namespace

void march(Workspace& work, const Rays& rays, Hits& hits) {
  const float far = work.view.max_distance;
  hits.lanes = hits.inside = hits.grazing = 0;
  fill(hits.t, far);
  fill(hits.gap, 0);
  fill(hits.steps, 0);
  work.counts.rays += std::popcount(rays.lanes);

  meet_grounds(work, rays, hits);
  hits.stop = hits.t;
  march_field(work, rays, rays.lanes & ~hits.inside, 1, hits);
  if (hits.inside == 0) return;

  hits.lanes &= ~hits.inside;
  for (const int i : vectors_in(hits.inside)) store(select(load(hits.inside, i), far, load(hits.t, i)), hits.t, i);
  march_field(work, rays, hits.inside, -1, hits);
}

ISOMARCH_LANES_END
