#include "render/shadow/soft_shadow.lanes.h"

#include <algorithm>
#include <utility>

#include "field/evaluate/hull.lanes.h"
#include "render/march/lattice.lanes.h"
#include "render/shadow/closest_approach.lanes.h"
#include "render/shadow/terrain_shadow.lanes.h"

ISOMARCH_LANES_BEGIN
namespace {

// A falling clearance below this is likely to end in the solid.
constexpr float kDiving = 0.3f;

void set_up(const View& view, const Surface& surface, const ShadowRays& rays, Penumbra& penumbra) {
  const Departure& departure = surface.departure;
  penumbra.softness = rays.softness;
  penumbra.origin = departure.origin;
  penumbra.lift = departure.height;
  penumbra.pixel = surface.patch.width;
  for (const int i : vectors_in(rays.lanes)) {
    const SurfacePoint point = load(surface.patch, i);
    const Vec3 direction = load(rays.direction, i);
    const Float rise = max(dot(point.normal, direction), 0.0f);
    const Float fineness = select(load(surface.fractal, i), Float(view.fineness), 1.0f);
    store(load(rays.length, i), penumbra.length, i);
    store(rise, penumbra.rise, i);
    store(departure.free_length(rise, i), penumbra.start, i);
    store(fineness * least_penumbra(point, direction, load(penumbra.pixel, i)), penumbra.least, i);
  }
}

// Lowers `least` to the minimum clearance over the grounds. Over a plane, that minimum lies at the ray's start, at its
// end, or where the penumbra's width changes slope.
void clear_grounds(Workspace& work, const Penumbra& penumbra, const ShadowRays& rays, LaneSet lanes, Floats& least) {
  for (const Ground& ground : work.pruner.tape().grounds()) {
    if (ground.is_terrain) {
      clear_terrain(work, ground, penumbra, rays.direction, rays.length, lanes, least);
      continue;
    }
    for (const int i : vectors_in(lanes)) {
      const Float height = dot(ground.normal, load(penumbra.origin, i)) + ground.offset;
      const Float climb = dot(ground.normal, load(rays.direction, i));
      const Float start = load(penumbra.start, i);
      const Float end = max(load(rays.length, i), start);
      const Float knee = clamp(rays.softness.t_of_width(load(penumbra.least, i), i), start, end);
      Float clearance = load(least, i);
      const auto consider = [&](Float t)
                                HWY_ATTR { clearance = min(clearance, fma(climb, t, height) / penumbra.width(t, i)); };
      consider(start);
      consider(knee);
      consider(end);
      if (rays.softness.room < kInfinity) consider(max(rays.softness.widest_at(end, i), start));
      store(select(load(lanes, i), clearance, load(least, i)), least, i);
    }
  }
}

// Leaves a plain solid to the march only for the rays that pass through its penumbra.
class ShadowSieve final : public Sieve {
 public:
  ShadowSieve(const Cones& cones, const Penumbra& penumbra, const Surface* from, Floats& least, Floats* nearest_t)
      : cones_(cones), penumbra_(penumbra), from_(from), least_(least), nearest_t_(nearest_t) {}

  LaneSet sift(const Instruction& part, LaneSet lanes) override {
    lanes &= ~dark_;
    if (lanes == 0) return 0;
    HullCrossing crossing;
    cross_hull(part, cones_, 1 / kClear, lanes, crossing);
    for (const int i : vectors_in(crossing.enters)) {
      const Mask hit = load(crossing.enters, i);
      store(select(hit, 0.0f, load(least_, i)), least_, i);
      if (nearest_t_ != nullptr) store(select(hit, load(crossing.enter, i), load(*nearest_t_, i)), *nearest_t_, i);
    }
    dark_ |= crossing.enters;
    return (crossing.near & ~leaving(part)) | crossing.inside;
  }

  LaneSet dark() const { return dark_; }

 private:
  // A convex solid lies below its tangent plane, so it cannot dim a ray from it that rises faster than the penumbra.
  LaneSet leaving(const Instruction& part) const {
    const LaneSet own = from_ != nullptr ? from_->owners.lanes_on(part) & cones_.lanes : 0;
    LaneSet rising = 0;
    for (const int i : vectors_in(own)) {
      // In a crease the normal may be another part's.
      const Mask in_crease = load(from_->narrowed, i) & (load(from_->curvature, i) <= 0.0f);
      rising |= lanes_of((load(penumbra_.rise, i) >= 0.999f * load(penumbra_.softness.rate, i)) & !in_crease, i);
    }
    return rising & own;
  }

  const Cones& cones_;
  const Penumbra& penumbra_;
  const Surface* from_;
  Floats& least_;
  Floats* nearest_t_;
  LaneSet dark_ = 0;
};

// Marches the shadow rays, and lowers `least` to their minimum clearance. `side` is 1 outside the solids and -1 inside.
void clear_field(Workspace& work, const Penumbra& penumbra, const ShadowRays& rays, const Surface* from, LaneSet lanes,
                 float side, Floats& least, Floats* nearest_t) {
  if (lanes == 0) return;
  Floats radius;
  Floats slope;
  const Floats& start = penumbra.start;
  for (const int i : vectors_in(lanes)) {
    store(kClear * load(penumbra.least, i), radius, i);
    store(max(kClear * load(rays.softness.rate, i), 2 * kLeastSlope), slope, i);
  }
  const Cones cones{penumbra.origin, rays.direction, start, rays.length, radius, slope, lanes};
  Pruned pruned;
  ShadowSieve sieve(cones, penumbra, from, least, nearest_t);
  work.pruner.prune(cones, side > 0 ? Grounds::left_out : Grounds::included, pruned, side > 0 ? &sieve : nullptr);
  pruned.lanes &= ~sieve.dark();
  if (pruned.lanes == 0) return;

  LatticeWalk walk(cones, pruned, 0.5f, side, work.view.camera.distance);
  ClosestApproach closest;
  // Keep the clearances at the last two steps, and the steps' lengths in 1 / t, to bracket a minimum. A step that was
  // not near counts as clear, and as one full step from the next, wherever it really was.
  Floats before;
  Floats middle;
  Floats step_in;
  Floats step_out;
  Floats no_spread;
  Floats near_steps;
  fill(before, kClear);
  fill(middle, kClear);
  fill(step_in, 1);
  fill(step_out, 0);
  fill(no_spread, 0);
  fill(near_steps, 0);
  const auto most_steps = static_cast<float>(std::max(work.scene.world.march.max_steps, 2048));
  LaneSet leapt = 0;
  while (const LaneSet live = walk.live()) {
    // The geometry keeps the level of detail that the camera saw, or the surface would shade itself.
    walk.read(penumbra.pixel, no_spread);
    const LaneSet returned = std::exchange(leapt, 0);
    work.counts.steps += std::popcount(live);
    for (const int i : vectors_in(live)) {
      const LatticeWalk::Place at = walk.look(i);
      const Mask near = at.stands & at.near;
      const Float full_step = 0.5f * at.radius;
      const Mask returning = load(returned, i);
      const Mask buried = returning & (at.distance < 0.0f);
      if (!any(near | (load(live, i) & (load(step_out, i) > 0.0f)))) {
        walk.advance(at, near, full_step, false, i);
        continue;
      }
      const Float width = penumbra.width(at.t, i);
      const Float after = select(near, min(at.distance / width, kClear), kClear);
      const Float last = load(middle, i);
      Float lowest = min(load(least, i), after);
      if (nearest_t != nullptr) store(select(after < load(least, i), at.t, load(*nearest_t, i)), *nearest_t, i);
      const Mask turned = at.stands & (last < load(before, i)) & (last <= after);
      if (any(turned)) {
        const Float x = -1.0f / at.t;
        const Float middle_x = x - load(step_out, i);
        const Float first_x = max(middle_x - load(step_in, i), -1.0f / load(start, i));
        const Bracket bracket{{first_x, middle_x, x}, {load(before, i), last, after}};
        // If the clearance only grows from the ray's start, there is no minimum to bracket.
        lowest = min(lowest, closest.add(turned & (first_x < 1.001f * middle_x), bracket, i));
      }

      // A steep field's safe steps are far shorter than its distance, and a shadow does not need them. No step passes
      // the distance itself, so none passes a wall, however thin. A fractal's distance is too cautious to keep to.
      const Float wanted = fma(width, 0.05f, 0.08f * at.distance);
      const Float least_step = select(at.rough | at.unknown, select(at.step < 0.7f * at.distance, wanted, 0.2f * width),
                                      min(wanted, 0.7f * at.distance));
      const Float step = min(max(at.step, least_step), full_step);
      // A ray that runs out of steps has skimmed a surface all along, and so is in its shadow.
      const Mask counted = near & (at.distance < at.radius);
      const Float steps = load(near_steps, i) + select(counted, step / max(at.distance, step), 0.0f);
      lowest = select((steps >= most_steps) | buried, 0.0f, lowest);
      store(lowest, least, i);
      walk.advance(at, lowest <= kDark, step, false, i);
      walk.end(buried, i);
      store(steps, near_steps, i);

      const Float last_step = load(step_out, i);
      const auto keep = [&](Float value, Floats& to) HWY_ATTR { store(select(returning, load(to, i), value), to, i); };
      keep(last, before);
      keep(after, middle);
      keep(select(last_step > 0.0f, last_step, full_step / square(at.t)), step_in);
      keep(select(near, (walk.t(i) - at.t) / (walk.t(i) * at.t), 0.0f), step_out);

      // A ray that is diving at a surface would take ever shorter steps. One look beyond the surface ends it sooner.
      const Mask falling =
          near & (after < min(0.75f * last, kDiving)) & (last < kClear) & (lowest > kDark) & !(at.rough | at.unknown);
      if (any(falling)) {
        const Float gone = last_step * square(at.t) / fma(last_step, at.t, 1.0f);
        walk.leap(falling, fma(gone, 1.3f * after / (last - after), at.t), i);
        leapt |= lanes_of(falling, i) & walk.live();
      }
    }
  }
  closest.settle(pruned.parts, penumbra, rays.direction, side, least);
}

// `from` is the surface that the rays leave, if they do not start in mid-air.
void trace_penumbra(Workspace& work, const Penumbra& penumbra, const ShadowRays& rays, const Surface* from,
                    Floats& visibility, Floats* nearest_t) {
  work.counts.shadow_rays += std::popcount(rays.lanes);
  fill(visibility, kClear);
  const LaneSet inside = from != nullptr ? from->inside : 0;

  LaneSet lanes = 0;
  for (const int i : vectors_in(rays.lanes)) lanes |= lanes_of(load(rays.length, i) > load(penumbra.start, i), i);
  lanes &= rays.lanes;
  clear_grounds(work, penumbra, rays, lanes & ~inside, visibility);
  for (const int i : vectors_in(lanes)) lanes &= ~lanes_of(load(visibility, i) <= kDark, i);
  clear_field(work, penumbra, rays, from, lanes & ~inside, 1, visibility, nearest_t);
  clear_field(work, penumbra, rays, from, lanes & inside, -1, visibility, nearest_t);
  for (const int i : vectors_in(rays.lanes)) {
    const Float clearance = load(visibility, i);
    store(select(clearance > kDark, rays.softness.visibility(clearance), 0.0f), visibility, i);
  }
}

}  // namespace

void find_solid_visibility(Workspace& work, const Surface& surface, const ShadowRays& rays, Floats& visibility,
                           Floats* nearest_t) {
  Penumbra penumbra;
  set_up(work.view, surface, rays, penumbra);
  trace_penumbra(work, penumbra, rays, &surface, visibility, nearest_t);
}

void find_midair_visibility(Workspace& work, const Points& position, const Floats& pixel, const Floats& least,
                            const ShadowRays& rays, Floats& visibility) {
  Penumbra penumbra{
      .origin = position, .pixel = pixel, .least = least, .length = rays.length, .softness = rays.softness};
  // There is no surface to shadow itself, so the ray starts almost at once, and with its penumbra's least width.
  for (int i = 0; i < kPacketSize; i += kLanes) {
    store(kDark * load(pixel, i), penumbra.start, i);
    store(4.0f * load(least, i), penumbra.lift, i);
  }
  trace_penumbra(work, penumbra, rays, nullptr, visibility, nullptr);
}

ISOMARCH_LANES_END
