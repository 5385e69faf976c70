#include "render/volume/cloud_march.lanes.h"

#include <algorithm>
#include <vector>

#include "math/elementary.lanes.h"
#include "math/slab.lanes.h"
#include "render/volume/cloud_light.lanes.h"

ISOMARCH_LANES_BEGIN
namespace {

// A ray ends at the first optical depth, where 0.1% of the light is left. A ray toward a light goes on to the second,
// because multiply scattered light needs five times the depth to fade as much.
constexpr float kOpaqueDepth = 7;
constexpr float kDarkDepth = 20;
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
  Density before, here;
  Floats depth;  // the optical depth between them
  Points color_before;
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
  CloudWalk(Workspace& work, const Path& path, float coarseness) : work_(work), path_(path), coarseness_(coarseness) {
    fill(t, kInfinity);
    fill(end_, 0);
    fill(total_depth, 0);
    for (const Cloud& cloud : work.view.clouds) enter(cloud);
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
      for (const int i : vectors_in(met.lanes)) {
        const Float mean = mean_of_ramp(load(met.before.level, i), load(met.here.level, i)) * 0.5f *
                           (load(met.before.amount, i) + load(met.here.amount, i));
        // A step within the clearance is empty, whatever the straight line between its ends may say.
        const Mask crossed = load(sampled_before, i) & (load(step, i) > load(met.before.clearance, i));
        const Float depth = select(crossed, met.cloud->extinction * mean * load(step, i), 0.0f);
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
        const Float allowed = max(fine * lengthening, load(met.here.clearance, i));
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
    if (met.lanes != 0) sample_density(*met.cloud, position, width, met.lanes, met.here, work_.counts);
  }

  static float longest_step(const Cloud& cloud) { return cloud.size / 8; }

  Workspace& work_;
  Path path_;
  float coarseness_;
  Floats end_;
  size_t steps_ = 0;
};

HWY_INLINE Float density_of(const Density& density, int i) {
  return saturate(load(density.level, i)) * load(density.amount, i);
}

// The cloud's colour at the walk's place, where it has any density; elsewhere `color` is left alone.
void find_color(Workspace& work, const CloudWalk& walk, const MetCloud& met, const Rays& rays, Points& color) {
  LaneSet dense = 0;
  for (const int i : vectors_in(met.lanes)) dense |= lanes_of(load(met.here.level, i) > 0.0f, i);
  dense &= met.lanes;
  if (dense == 0) return;
  Points lit;
  light_cloud(work, *met.cloud, {walk.position, rays.direction, walk.width, met.here, dense}, lit);
  for (const int i : vectors_in(dense)) store(select(load(dense, i), load(lit, i), load(color, i)), color, i);
}

}  // namespace

void march_clouds(Workspace& work, const Rays& rays, const Floats& length, CloudLight& result) {
  fill(result.light, vec3(0));
  fill(result.transmittance, 1);
  fill(result.t, 0);
  CloudWalk walk(work, {rays.origin, rays.direction, length, rays.width, rays.spread, rays.lanes}, 1);
  for (MetCloud& met : walk.clouds) find_color(work, walk, met, rays, met.color_before);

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
    for (MetCloud& met : walk.clouds) {
      if (met.lanes == 0) continue;
      Points color = met.color_before;
      find_color(work, walk, met, rays, color);
      for (const int i : vectors_in(met.lanes)) {
        const Float before = density_of(met.before, i);
        const Float here = density_of(met.here, i);
        const Vec3 mean = mix(load(met.color_before, i), load(color, i), here / max(before + here, 1e-30f));
        store(fma(mean, load(seen_per_depth, i) * load(met.depth, i), load(result.light, i)), result.light, i);
      }
      met.color_before = color;
    }
  }
  for (int i = 0; i < kPacketSize; i += kLanes) {
    store(load(result.t, i) / max(1.0f - load(result.transmittance, i), 1e-12f), result.t, i);
  }
}

void find_cloud_depth(Workspace& work, const Points& origin, const Points& direction, const Floats& length,
                      const Floats& width, LaneSet lanes, Floats& depth) {
  Floats spread;
  fill(spread, 0.01f);  // about the sun's
  CloudWalk walk(work, {origin, direction, length, width, spread, lanes}, 2);
  while (walk.advance(kDarkDepth)) {
  }
  for (int i = 0; i < kPacketSize; i += kLanes) store(min(load(walk.total_depth, i), kDarkDepth), depth, i);
}

void shade_by_clouds(Workspace& work, const Points& origin, const Points& direction, const Floats& length,
                     const Floats& width, LaneSet lanes, Floats& visibility) {
  if (work.view.clouds.empty()) return;
  LaneSet lit = 0;
  for (const int i : vectors_in(lanes)) lit |= lanes_of(load(visibility, i) > 0.0f, i) & lanes;
  Floats depth;
  find_cloud_depth(work, origin, direction, length, width, lit, depth);
  for (const int i : vectors_in(lit)) store(load(visibility, i) * exp(-load(depth, i)), visibility, i);
}

ISOMARCH_LANES_END
