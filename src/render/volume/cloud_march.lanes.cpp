#include "render/volume/cloud_march.lanes.h"

#include <algorithm>
#include <vector>

#include "math/elementary.lanes.h"
#include "math/slab.lanes.h"
#include "render/volume/cloud_grid.lanes.h"
#include "render/volume/cloud_light.lanes.h"

ISOMARCH_LANES_BEGIN
namespace {

// A ray ends at this optical depth, where 0.1% of the light is left.
constexpr float kOpaqueDepth = 7;
// Where a cloud's colour changes slowly, it is found again only once this much more of the pixel has been covered.
constexpr float kCoverPerColor = 0.06f;
// Steps toward a light are longer than those of a ray that gathers it, by these factors.
constexpr float kShadowCoarseness = 2;
constexpr float kWideCoarseness = 4;
// Steps in a cloud lengthen with their number, so a ray that runs along an endless sheet ends well before this.
constexpr size_t kMostSteps = 1024;

struct Path {
  const Points& origin;
  const Points& direction;
  const Floats& length;
  const Floats& width;
  const Floats& spread;
  LaneSet lanes;
};

// A cloud that the packet meets, and its last two samples.
struct MetCloud {
  const Cloud* cloud;
  Floats first, last;  // where each ray enters and leaves its box
  LaneSet coming;      // the rays that have yet to come near the box
  LaneSet lanes;       // those that are at it. No others sample the cloud, or a row of clouds would cost its square.
  Floats steps;        // that each has taken there
  Floats stride;       // the length of each one's steps within the cloud
  Density before, here;
  Floats depth;    // the optical depth between them
  Points color;    // the last that was found
  Floats color_t;  // where
  Floats cover;    // the share of the pixel that the cloud has covered since then
  LaneSet joined;  // the rays whose first sample is `here`, and which so have no `before`
};

// Limits the step near a point or spot light, whose falloff and beam may vary faster than the cloud does.
HWY_INLINE Float step_among_lamps(const View& view, const Vec3& position) {
  Float step = kInfinity;
  for (const Lamp& lamp : view.lights.lamps) {
    if (lamp.distant) continue;
    const float beam = std::sqrt(2 * std::max(1 - lamp.dark_cosine, 0.0f));
    step = min(step, length(position - lamp.position) * std::clamp(0.06f * beam, 0.01f, 0.1f));
  }
  return step;
}

// Steps along a path. After each step, each cloud with `lanes` holds the optical depth that the step went through.
class CloudWalk {
 public:
  // `coarseness` multiplies the step: 1 for a ray that gathers light, and more for a shadow's.
  CloudWalk(Workspace& work, const Path& path, float coarseness, bool beside_grids = false)
      : work_(work), path_(path), coarseness_(coarseness) {
    fill(t, kInfinity);
    fill(end_, 0);
    fill(total_depth, 0);
    for (const Cloud& cloud : work.view.clouds) {
      if (!beside_grids || !cloud.gridded) enter(cloud);
    }
    for (int i = 0; i < kPacketSize; i += kLanes) store(select(load(live, i), load(t, i), 0.0f), t, i);
    if (live == 0) return;
    locate();
    for (MetCloud& met : clouds) sample(met);
  }

  // Takes one step, and returns false when no ray is left. A ray ends once its optical depth exceeds `opaque`.
  bool advance(float opaque) {
    for (const int i : vectors_in(live)) {
      live &= ~lanes_of((load(t, i) >= load(end_, i)) | (load(total_depth, i) > opaque), i);
    }
    if (live == 0 || ++steps_ > kMostSteps * clouds.size()) return false;
    Floats step;
    take_step(step);
    fill(step_depth, 0);
    for (MetCloud& met : clouds) {
      if (met.lanes != 0) met.before = met.here;
      const LaneSet sampled_before = met.lanes;
      sample(met);
      met.joined = met.lanes & ~sampled_before;
      for (const int i : vectors_in(met.lanes)) {
        // A step within the clearance is empty, unless it ends in the cloud after all.
        const Mask crossed = load(sampled_before, i) &
                             ((load(step, i) > load(met.before.clearance, i)) | (load(met.here.level, i) > 0.0f));
        const Float depth = select(crossed, mean_extinction(*met.cloud, met.before, met.here, i) * load(step, i), 0.0f);
        store(depth, met.depth, i);
        store(load(step_depth, i) + depth, step_depth, i);
      }
    }
    for (const int i : vectors_in(live)) store(load(total_depth, i) + load(step_depth, i), total_depth, i);
    return true;
  }

  std::vector<MetCloud> clouds;
  LaneSet live = 0;
  Floats t, width;
  Points position;
  Floats step_depth, total_depth;  // of all the clouds; the total includes the step

 private:
  void enter(const Cloud& cloud) {
    Floats firsts;
    Floats lasts;
    LaneSet lanes = 0;
    for (const int i : vectors_in(path_.lanes)) {
      const Vec3 origin = load(path_.origin, i);
      const auto [first, last] = within_box(Vec3(cloud.low) - origin, Vec3(cloud.high) - origin,
                                            slab_slopes(load(path_.direction, i)), 0.0f, load(path_.length, i));
      const Mask meets = load(path_.lanes, i) & (first < last);
      store(first, firsts, i);
      store(last, lasts, i);
      store(select(meets, min(load(t, i), first), load(t, i)), t, i);
      store(select(meets, max(load(end_, i), last), load(end_, i)), end_, i);
      lanes |= lanes_of(meets, i);
    }
    if (lanes != 0) clouds.push_back({&cloud, firsts, lasts, lanes});
    live |= lanes;
  }

  // Steps each ray as far as its current clouds allow, and never past the front of another cloud's box.
  void take_step(Floats& step) {
    Floats of_lamps;
    for (const int i : vectors_in(live)) {
      store(load(end_, i) - load(t, i), step, i);
      store(coarseness_ > 1 ? Float(kInfinity) : step_among_lamps(work_.view, load(position, i)), of_lamps, i);
    }
    for (MetCloud& met : clouds) {
      const Cloud& cloud = *met.cloud;
      met.coming &= live;
      for (const int i : vectors_in(met.coming)) {
        store(min(load(step, i), select(load(met.coming, i), load(met.first, i) - load(t, i), kInfinity)), step, i);
      }
      met.lanes &= live;
      for (const int i : vectors_in(met.lanes)) {
        met.lanes &= ~lanes_of(load(t, i) >= load(met.last, i), i);
        const Float steps = load(met.steps, i) + select(load(met.lanes, i), Float(1.0f), 0.0f);
        store(steps, met.steps, i);
        const Float haste = coarseness_ * (1.0f + square(steps * (1.0f / 96)));
        // What lies behind other cloud shows less, and so do its errors.
        const Float lengthening = haste * (1.0f + 0.5f * min(load(total_depth, i), 4.0f));
        const Float of_cloud = clamp(load(width, i), cloud.step, longest_step(cloud));
        const Float fine = min(of_cloud, max(load(of_lamps, i), max(0.25f * load(width, i), cloud.step / 64)));
        Float stride = fine * lengthening;
        store(stride, met.stride, i);
        if (!cloud.gridded) {
          // A sharp border is approached and left in short steps, or a corner could lie between two samples. A ray
          // toward a light needs no others where the density is even.
          const bool gathers = coarseness_ == 1;
          const Float shortest = gathers ? max(load(width, i) * haste, stride / 16.0f) : 0.5f * stride;
          const Float to_border = max(abs(load(met.here.level, i)) * cloud.edge, shortest);
          const bool even = !cloud.texture.paint.texture && cloud.edge < cloud.step;
          stride = even && !gathers ? to_border : min(stride, to_border);
        }
        const Float allowed = max(stride, load(met.here.clearance, i));
        store(min(load(step, i), select(load(met.lanes, i), allowed, kInfinity)), step, i);
      }
    }
    for (const int i : vectors_in(live)) {
      const Float next = select(load(live, i), load(step, i), 0.0f);
      store(next, step, i);
      store(select(next >= load(end_, i) - load(t, i), max(load(end_, i), load(t, i)), load(t, i) + next), t, i);
    }
    locate();
  }

  void locate() {
    for (int i = 0; i < kPacketSize; i += kLanes) {
      store(fma(load(path_.direction, i), load(t, i), load(path_.origin, i)), position, i);
      store(fma(load(path_.spread, i), load(t, i), load(path_.width, i)), width, i);
    }
  }

  // Rays join a step early, so that boxes which begin close together do not each force a short one.
  void sample(MetCloud& met) {
    for (const int i : vectors_in(met.coming)) {
      met.lanes |= met.coming & lanes_of(load(t, i) >= load(met.first, i) - longest_step(*met.cloud), i);
    }
    met.coming &= ~met.lanes;
    if (met.lanes == 0) return;
    Floats last_clearance;
    for (const int i : vectors_in(met.cloud->cutoff ? met.lanes : 0)) {
      store(select(load(met.steps, i) > 0.0f, load(met.here.clearance, i), 0.0f), last_clearance, i);
    }
    sample_density(work_, *met.cloud, position, width, met.lanes, met.here, &last_clearance);
  }

  static float longest_step(const Cloud& cloud) { return cloud.size / 8; }

  Workspace& work_;
  Path path_;
  float coarseness_;
  Floats end_;
  size_t steps_ = 0;
};

// Finds the cloud's colour at the walk's place, in the `lanes` where it has any density.
void find_color(Workspace& work, const CloudWalk& walk, MetCloud& met, const Rays& rays, LaneSet lanes) {
  for (const int i : vectors_in(lanes)) lanes &= ~lanes_of(load(met.here.level, i) <= 0.0f, i);
  if (lanes == 0 || met.cloud->color == vec3(0)) return;
  Points lit;
  light_cloud(work, *met.cloud, {walk.position, rays.direction, walk.width, met.stride, met.here, lanes}, lit);
  for (const int i : vectors_in(lanes)) {
    store(select(load(lanes, i), load(lit, i), load(met.color, i)), met.color, i);
    store(select(load(lanes, i), load(walk.t, i), load(met.color_t, i)), met.color_t, i);
  }
}

// Adds what a cloud covered in the last step to its `cover`, and turns that into `light` where a colour is due.
void gather_step(Workspace& work, const CloudWalk& walk, MetCloud& met, const Rays& rays, const Floats& seen_per_depth,
                 Points& light) {
  const Cloud& cloud = *met.cloud;
  const float least_cover = has_gentle_light(work, cloud) ? kCoverPerColor : 0;
  LaneSet due = met.joined;
  for (const int i : vectors_in(met.lanes)) {
    const Float cover = fma(load(seen_per_depth, i), load(met.depth, i), load(met.cover, i));
    store(cover, met.cover, i);
    const Mask at_border = (load(met.before.level, i) > 0.0f) ^ (load(met.here.level, i) > 0.0f);
    // The short steps beside a sharp border are for its outline, and need no colours of their own.
    const Mask moved = load(walk.t, i) - load(met.color_t, i) > 0.5f * load(met.stride, i);
    due |= lanes_of(at_border | (moved & (cover > least_cover)), i) & met.lanes;
  }
  if (due == 0) return;
  const Points last_color = met.color;
  find_color(work, walk, met, rays, due);
  for (const int i : vectors_in(due)) {
    const Float before = density_of(cloud, met.before, i);
    const Float here = density_of(cloud, met.here, i);
    const Vec3 mean = mix(load(last_color, i), load(met.color, i), here / max(before + here, 1e-30f));
    const Float cover = select(load(due, i), load(met.cover, i), 0.0f);
    store(fma(mean, cover, load(light, i)), light, i);
    store(load(met.cover, i) - cover, met.cover, i);
  }
}

// The optical depth along rays toward a light, up to kDarkDepth.
void walk_to_light(Workspace& work, const Points& origin, const Points& direction, const Floats& length,
                   const Floats& width, LaneSet lanes, float coarseness, bool beside_grids, Floats& depth) {
  Floats spread;
  fill(spread, 0.01f);  // about the sun's
  CloudWalk walk(work, {origin, direction, length, width, spread, lanes}, coarseness, beside_grids);
  while (walk.advance(kDarkDepth)) {
  }
  for (int i = 0; i < kPacketSize; i += kLanes) store(min(load(walk.total_depth, i), kDarkDepth), depth, i);
}

// Multiplies `visibility` by what the gridded clouds pass, in the lanes whose rays go straight to a sun. Returns those.
LaneSet shade_by_grids(Workspace& work, const Points& origin, const Points& direction, const Floats& length,
                       const Floats& width, LaneSet lanes, Floats& visibility) {
  const std::vector<Lamp>& lamps = work.view.lights.lamps;
  LaneSet done = 0;
  for (size_t index = 0; index < lamps.size(); index++) {
    const Lamp& lamp = lamps[index];
    LaneSet aimed = 0;
    for (const int i : vectors_in(has_grids(work.view, lamp) ? lanes & ~done : 0)) {
      const Mask straight = largest(abs(load(direction, i) - lamp.direction)) < 1e-6f;
      aimed |= lanes_of(straight & (load(length, i) >= lamp.shadow_distance), i) & lanes & ~done;
    }
    if (aimed == 0) continue;
    Floats diffused;
    fill(diffused, 1);
    for (const Cloud& cloud : work.view.clouds) {
      if (cloud.gridded)
        shade_by_grid(work, cloud, {static_cast<int>(index), lamp.direction}, Blocker::cloud, origin, width, aimed,
                      diffused);
    }
    for (const int i : vectors_in(aimed)) store(load(visibility, i) * beam_share(load(diffused, i)), visibility, i);
    done |= aimed;
  }
  return done;
}

}  // namespace

void march_clouds(Workspace& work, const Rays& rays, const Floats& length, CloudLight& result) {
  fill(result.light, vec3(0));
  fill(result.transmittance, 1);
  fill(result.t, 0);
  CloudWalk walk(work, {rays.origin, rays.direction, length, rays.width, rays.spread, rays.lanes}, 1);
  for (MetCloud& met : walk.clouds) find_color(work, walk, met, rays, met.lanes);

  while (walk.advance(kOpaqueDepth)) {
    // Each step's extinction is integrated in closed form, so the brightness does not depend on its length.
    Floats seen_per_depth;
    for (const int i : vectors_in(walk.live)) {
      const Float left = select(load(walk.total_depth, i) > kOpaqueDepth, 0.0f, exp(-load(walk.total_depth, i)));
      const Float seen = select(load(walk.live, i), load(result.transmittance, i) - left, 0.0f);
      store(seen / max(load(walk.step_depth, i), 1e-30f), seen_per_depth, i);
      store(load(result.transmittance, i) - seen, result.transmittance, i);
      store(fma(seen, load(walk.t, i), load(result.t, i)), result.t, i);
    }
    for (MetCloud& met : walk.clouds) gather_step(work, walk, met, rays, seen_per_depth, result.light);
  }
  for (int i = 0; i < kPacketSize; i += kLanes) {
    for (const MetCloud& met : walk.clouds) {
      store(fma(load(met.color, i), load(met.cover, i), load(result.light, i)), result.light, i);
    }
    store(load(result.t, i) / max(1.0f - load(result.transmittance, i), 1e-12f), result.t, i);
  }
}

void find_cloud_depth(Workspace& work, const Points& origin, const Points& direction, const Floats& length,
                      const Floats& width, LaneSet lanes, Floats& depth) {
  walk_to_light(work, origin, direction, length, width, lanes, kShadowCoarseness, false, depth);
}

void shade_by_wide_steps(Workspace& work, const Points& origin, const Points& direction, const Floats& length,
                         const Floats& width, LaneSet lanes, bool beside_grids, Floats& diffused) {
  if (beside_grids && std::ranges::all_of(work.view.clouds, &Cloud::gridded)) return;
  Floats depth;
  walk_to_light(work, origin, direction, length, width, lanes, kWideCoarseness, beside_grids, depth);
  for (const int i : vectors_in(lanes)) store(load(diffused, i) * exp(-kDiffusedFading * load(depth, i)), diffused, i);
}

void shade_by_clouds(Workspace& work, const Points& origin, const Points& direction, const Floats& length,
                     const Floats& width, LaneSet lanes, Floats& visibility, CloudShadows detail) {
  if (work.view.clouds.empty()) return;
  LaneSet lit = 0;
  for (const int i : vectors_in(lanes)) lit |= lanes_of(load(visibility, i) > 0.0f, i) & lanes;
  const LaneSet looked_up =
      detail == CloudShadows::sharp ? 0 : shade_by_grids(work, origin, direction, length, width, lit, visibility);
  for (const bool beside_grids : {false, true}) {
    const LaneSet marched = beside_grids ? looked_up : lit & ~looked_up;
    if (marched == 0) continue;
    Floats depth;
    walk_to_light(work, origin, direction, length, width, marched, kShadowCoarseness, beside_grids, depth);
    for (const int i : vectors_in(marched)) store(load(visibility, i) * exp(-load(depth, i)), visibility, i);
  }
}

ISOMARCH_LANES_END
