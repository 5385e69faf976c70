#include "render/march/terrain_march.lanes.h"

#include "field/evaluate/evaluate.lanes.h"

ISOMARCH_LANES_BEGIN
namespace {

// Marches one packet over a terrain. A clearance is a ray's height above the ground. Each ray tries a stride from the
// last point that it is known to reach. The stride is kept if the clearances at its two ends leave no room for the
// ground to bulge up to the ray between them.
class TerrainMarch {
 public:
  TerrainMarch(Workspace& work, const Ground& ground, const Rays& rays, Hits& hits)
      : work_(work), ground_(ground), rays_(rays), hits_(hits), settings_(work.scene.world.march) {}

  void run() {
    start();
    while (query_.wanted != 0) {
      read();
      for (const int i : vectors_in(query_.wanted)) {
        judge(i);
        propose(i);
      }
    }
  }

 private:
  HWY_INLINE Float width(Float t, int i) const { return fma(load(rays_.spread, i), t, load(rays_.width, i)); }

  // A crest that is thinner than this may be missed. The second term ends a level ray whose width does not grow.
  HWY_INLINE Float least_stride(int i) const {
    return max(0.5f * width(load(t_, i), i), fma(load(t_, i), 0x1p-20f, (load(t_, i) - load(entry_, i)) * 0x1p-11f));
  }

  void start() {
    for (const int i : vectors_in(rays_.lanes)) {
      const Course course(ground_, load(rays_.origin, i), load(rays_.direction, i));
      const Float entry = max(course.height, 0.0f) / max(-course.climb, 1e-20f);
      const Float exit = select(course.climb > 0.0f, -course.height / max(course.climb, 1e-20f), kInfinity);
      const Float end = min(exit, load(hits_.t, i));
      const Mask crosses = load(rays_.lanes & ~hits_.inside, i) & (entry <= end);
      store(select(crosses, entry, 0.0f), entry_, i);
      store(load(entry_, i), t_, i);
      store(load(entry_, i), trial_, i);
      store(end, end_, i);
      store(course.climb, climb_, i);
      store(-course.climb, descent_, i);
      store(course.run * ground_.bulge, bulge_, i);
      store(0.0f, near_steps_, i);
      query_.wanted |= lanes_of(crosses, i);
    }
    read();
    clearance_ = found_;
    for (const int i : vectors_in(query_.wanted)) {
      const LaneSet below = lanes_of((load(t_, i) <= 0.0f) & (load(found_, i) < 0.0f), i) & query_.wanted;
      hits_.inside |= below;
      query_.wanted &= ~below;
      store(max(load(clearance_, i), 0.0f), clearance_, i);
      propose(i);
    }
  }

  void read() {
    for (const int i : vectors_in(query_.wanted)) {
      store(fma(load(rays_.direction, i), load(trial_, i), load(rays_.origin, i)), query_.position, i);
      store(width(load(trial_, i), i), query_.width, i);
      store(load(hits_.steps, i) + select(load(query_.wanted, i), Float(1.0f), 0.0f), hits_.steps, i);
    }
    work_.counts.steps += std::popcount(query_.wanted);
    evaluate_node(&ground_.entry, query_, found_);
  }

  // Proposes nearly the longest stride that judge() will keep if the clearance goes on falling at the same rate, but
  // never one that is predicted to end under the ground.
  HWY_INLINE void propose(int i) {
    const Float clearance = load(clearance_, i);
    const Float descent = max(load(descent_, i), -0.4f * load(bulge_, i));
    const Float room = clearance + settings_.precision * width(load(t_, i), i);
    const Float stride = min(1.7f * room / max(load(bulge_, i) + descent, 1e-9f),
                             select(descent > 1e-9f, clearance / descent, kInfinity));
    store(min(load(t_, i) + max(stride, least_stride(i)), load(end_, i)), trial_, i);
  }

  HWY_INLINE void judge(int i) {
    const Mask alive = load(query_.wanted, i);
    const Float t = load(trial_, i);
    const Float stride = t - load(t_, i);
    const Float before = load(clearance_, i);
    const Float after = load(found_, i);
    const Float pixel = width(t, i);
    const Float tolerance = settings_.precision * pixel;
    const Float descent = (before - after) / max(stride, 1e-30f);
    const Mask verified = (after > -tolerance) & (before + after + 2.0f * tolerance >= load(bulge_, i) * stride);
    const Mask kept = alive & (verified | (stride <= 1.5f * least_stride(i)));

    // As in any march, a cautious step counts only for its share against max_steps.
    const Float near_steps =
        load(near_steps_, i) + select(after < 0.5f * pixel, 1.0f / max(load(bulge_, i), 1.0f), 0.0f);
    // A ray that only skims a crest must come closer to count, or the outline would grow.
    const Mask arrived =
        kept & (after < select(descent > 0.2f, tolerance, 0.25f * tolerance)) & ((descent > 0.0f) | (after < 0.0f));
    const Mask stopped = arrived | (kept & (near_steps >= static_cast<float>(settings_.max_steps)));
    if (any(stopped)) {
      // Onward, the ground may rise faster than it has; the hit must not end up deep in it.
      const Float onward = pixel / max(4.0f * load(bulge_, i), 0.25f);
      const Float landing = min(t + clamp(after / max(descent, 1e-9f), -stride, onward), load(end_, i));
      store(select(stopped, landing, load(hits_.t, i)), hits_.t, i);
      store(select(stopped, abs(after), load(hits_.gap, i)), hits_.gap, i);
      hits_.lanes |= lanes_of(stopped, i);
      work_.counts.out_of_steps += count(stopped & !arrived);
    }
    hits_.grazing |= lanes_of(kept & !stopped & (before < kGrazingWidths * pixel) & (after > before), i);
    query_.wanted &= ~lanes_of(stopped | (kept & (t >= load(end_, i))), i);

    store(near_steps, near_steps_, i);
    store(select(kept, t, load(t_, i)), t_, i);
    store(select(kept, after, before), clearance_, i);
    // After a failure, the next stride is shorter by a quarter at least.
    const Float retreat = max(descent, select(after < 0.0f, before / (0.75f * max(stride, 1e-30f)), descent));
    store(select(kept, mix(descent, -load(climb_, i), 0.25f), retreat), descent_, i);
  }

  Workspace& work_;
  const Ground& ground_;
  const Rays& rays_;
  Hits& hits_;
  const MarchSettings& settings_;
  Query query_{.size = kPacketSize};  // its wanted lanes are the rays that are still going
  Floats entry_, end_, climb_, bulge_, near_steps_;
  Floats t_, clearance_, descent_;  // the last point reached, the height there, and how fast that is expected to fall
  Floats trial_, found_;
};

}  // namespace

void meet_terrain(Workspace& work, const Ground& ground, const Rays& rays, Hits& hits) {
  TerrainMarch(work, ground, rays, hits).run();
}

void find_terrain_gradient(const TapeEntry* terrain, const Query& query, const Floats& spacing, Points& gradient) {
  const Instruction& node = *terrain->instruction;
  const mat3 axes = glm::transpose(node.local_from_frame.linear) * node.scale;
  Points sum;
  fill(sum, axes[1]);
  Query beside = query;
  for (const vec3& way : {axes[0], -axes[0], axes[2], -axes[2]}) {
    for (const int i : vectors_in(query.wanted)) {
      store(fma(way, load(spacing, i), load(query.position, i)), beside.position, i);
    }
    Floats height;
    evaluate_node(terrain, beside, height);
    for (const int i : vectors_in(query.wanted)) {
      store(fma(way, 0.5f * load(height, i) / load(spacing, i), load(sum, i)), sum, i);
    }
  }
  for (const int i : vectors_in(query.wanted)) {
    store(select(load(query.wanted, i), load(sum, i), load(gradient, i)), gradient, i);
  }
}

ISOMARCH_LANES_END
