#include "render/volume/cloud_light.lanes.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <optional>

#include "math/elementary.lanes.h"
#include "render/light/lamp.lanes.h"
#include "render/sampling/henyey_greenstein.lanes.h"
#include "render/shadow/soft_shadow.lanes.h"
#include "render/volume/cloud_grid.lanes.h"
#include "render/volume/cloud_march.lanes.h"
#include "render/volume/cloud_scratch.lanes.h"

ISOMARCH_LANES_BEGIN
namespace {

// The stretch that the derivative stands for is as long as a cell of the light grid, within these shares of the cloud's
// size.
constexpr float kShortestOffset = 0.07f;
constexpr float kLongestOffset = 0.25f;
// Where a lamp's light has not faded, light that has been scattered many times adds this much to the beam's. It makes
// clouds about as bright as `path` does.
constexpr float kDiffusedGain = 0.5f;
// This share of the ambient and sky lights comes from the sides, and reaches even a cloud's base.
constexpr float kSideLight = 0.35f;

// One light, as the points see it.
struct Toward {
  Points direction;
  Floats distance;
  std::optional<DistantLight> distant;  // if it has grids
};

// The diffused share of each light that the clouds leave at the points: see kDiffusedFading.
class CloudShade {
 public:
  CloudShade(Workspace& work, const Cloud& cloud, const CloudPoints& at) : work_(work), cloud_(cloud), at_(at) {
    for (int i = 0; i < kPacketSize; i += kLanes) {
      const Float cell = grid_cell(work, cloud, load(at.width, i));
      store(clamp(cell, kShortestOffset * cloud.size, kLongestOffset * cloud.size), offset_, i);
    }
    if (cloud.lighting != Volume::Lighting::gradient || !cloud.gridded) return;
    Points axis;
    for (int a = 0; a < 3; a++) {
      fill(axis, mat3(1)[a]);
      sample_toward(axis, along_axis_[a]);
    }
  }

  void find(const Toward& light, LaneSet lanes, Floats& diffused) {
    if (cloud_.lighting == Volume::Lighting::marched) {
      find_cloud_depth(work_, at_.position, light.direction, light.distance, at_.width, lanes, diffused);
      for (const int i : vectors_in(lanes)) store(exp(-kDiffusedFading * load(diffused, i)), diffused, i);
      return;
    }
    Points start = at_.position;
    Floats rest = light.distance;
    fill(diffused, 1);
    // The level has no useful derivative at a sharp border, which a coarse march finds exactly.
    if (cloud_.gridded) cross_first_stretch(light, lanes, start, rest, diffused);
    if (light.distant) {
      for (const Cloud& cloud : work_.view.clouds) {
        if (!cloud.gridded) continue;
        shade_by_grid(work_, cloud, *light.distant, Blocker::cloud, start, at_.width, lanes, diffused);
      }
    }
    shade_by_wide_steps(work_, start, light.direction, rest, at_.width, lanes, light.distant.has_value(), diffused);
    for (const int i : vectors_in(lanes))
      store(max(load(diffused, i), std::exp(-kDiffusedFading * kDarkDepth)), diffused, i);
  }

 private:
  // Moves `start` to the end of the stretch, and takes its length from the `rest` of the way.
  void cross_first_stretch(const Toward& light, LaneSet lanes, Points& start, Floats& rest, Floats& diffused) {
    Density there;
    if (cloud_.lighting == Volume::Lighting::derivative) sample_toward(light.direction, there);
    for (const int i : vectors_in(lanes)) {
      const Vec3 direction = load(light.direction, i);
      if (cloud_.lighting == Volume::Lighting::gradient) {
        store(along_gradient(&Density::level, direction, i), there.level, i);
        store(max(along_gradient(&Density::amount, direction, i), 0.0f), there.amount, i);
      }
      const Float stretch = min(load(offset_, i), load(rest, i));
      store(exp(-kDiffusedFading * stretch * mean_extinction(cloud_, at_.density, there, i)), diffused, i);
      store(fma(direction, stretch, load(start, i)), start, i);
      store(load(rest, i) - stretch, rest, i);
    }
  }

  void sample_toward(const Points& direction, Density& there) {
    Points beside;
    Floats width;
    for (int i = 0; i < kPacketSize; i += kLanes) {
      store(fma(load(direction, i), load(offset_, i), load(at_.position, i)), beside, i);
      // The sample stands for a stretch of the way, so detail much finer than that would only be noise.
      store(max(load(at_.width, i), 0.125f * load(offset_, i)), width, i);
    }
    sample_density(work_, cloud_, beside, width, at_.lanes, there);
  }

  // Returns one member of Density at the offset toward the light.
  HWY_INLINE Float along_gradient(Floats Density::*of, const Vec3& direction, int i) const {
    const Float here = load(at_.density.*of, i);
    const Vec3 beside(load(along_axis_[0].*of, i), load(along_axis_[1].*of, i), load(along_axis_[2].*of, i));
    return here + dot(beside - Vec3(here), direction);
  }

  Workspace& work_;
  const Cloud& cloud_;
  const CloudPoints& at_;
  Floats offset_;
  Density along_axis_[3];
};

bool may_be_shadowed(const CloudScratch& scratch, const Cloud& cloud, const Lamp& lamp) {
  if (!lamp.shadows || scratch.solids.pruner.tape().entries().empty()) return false;
  const bool lamp_above = lamp.distant ? lamp.direction.y > 0 : lamp.position.y > scratch.solids_top;
  return !lamp_above || cloud.low.y < scratch.solids_top;
}

// Finds the visibility in the solids' grid. Returns the lanes whose cell a solid cuts across the light, where the grid
// would let light through. Such a cell is partly lit, and the next one away from the light is darker.
LaneSet look_up_visibility(Workspace& work, const Cloud& cloud, const DistantLight& light, const CloudPoints& at,
                           LaneSet lanes, Floats& visibility) {
  shade_by_grid(work, cloud, light, Blocker::solids, at.position, at.width, lanes, visibility);
  LaneSet partly = 0;
  Points behind;
  Floats darker;
  for (const int i : vectors_in(lanes)) {
    partly |= lanes_of((load(visibility, i) > 0.0f) & (load(visibility, i) < 0.999f), i) & lanes;
    const Float spacing = grid_spacing(cloud, 2.0f * grid_cell(work, cloud, load(at.width, i)));
    store(fma(Vec3(light.direction), -spacing, load(at.position, i)), behind, i);
    store(1.0f, darker, i);
  }
  if (partly == 0) return 0;
  shade_by_grid(work, cloud, light, Blocker::solids, behind, at.width, partly, darker);
  LaneSet cut = 0;
  for (const int i : vectors_in(partly)) cut |= lanes_of(load(darker, i) < 0.6f * load(visibility, i), i) & partly;
  return cut;
}

// The share of a lamp's light that passes the solids.
void find_visibility_in_cloud(Workspace& work, const Cloud& cloud, const Lamp& lamp, const Toward& light,
                              const CloudPoints& at, LaneSet lanes, Floats& visibility) {
  CloudScratch& scratch = cloud_scratch_of(work);
  fill(visibility, 1);
  if (!may_be_shadowed(scratch, cloud, lamp)) return;
  if (light.distant && cloud.gridded && cloud.lighting != Volume::Lighting::marched) {
    lanes = look_up_visibility(work, cloud, *light.distant, at, lanes, visibility);
    if (lanes == 0) return;
  }
  ShadowRays rays{light.direction, light.distance, {.room = lamp.room}, lanes};
  Floats least;
  for (int i = 0; i < kPacketSize; i += kLanes) {
    // A shadow whose edge is sharper than the step would show the steps as slices.
    store(max(load(at.width, i), load(at.step, i)), least, i);
    const Float rate = lamp.rectangle ? std::sqrt(lamp.rectangle->area()) / load(light.distance, i) : lamp.softness;
    store(min(rate, 1.0f), rays.softness.rate, i);
    // A wall or a ceiling just behind the lamp casts no shadow.
    if (!lamp.distant) store(load(light.distance, i) - 2.0f * load(least, i), rays.length, i);
  }
  Floats traced;
  find_midair_visibility(scratch.solids, at.position, at.width, least, rays, traced);
  for (const int i : vectors_in(lanes))
    store(select(load(lanes, i), load(traced, i), load(visibility, i)), visibility, i);
  work.counts.shadow_rays += std::popcount(lanes);
}

// What a cloud sends along a ray, as a share of what a white surface that faced the lamp would. `cosine` is that of the
// angle by which the light turns.
HWY_INLINE Float scattered_share(Float diffused, Float cosine) {
  // Droplets throw the beam forward, which gives a cloud before the sun its bright rim.
  return fma(kPi * henyey_greenstein(cosine, kCloudAnisotropy), beam_share(diffused), kDiffusedGain * diffused);
}

}  // namespace

bool has_gentle_light(Workspace& work, const Cloud& cloud) {
  const CloudScratch& scratch = cloud_scratch_of(work);
  // A ray goes so short a way into billows that it seldom crosses a shadow's edge there.
  const bool dense = cloud.billows && cloud.extinction * cloud.size > 10;
  return std::ranges::all_of(work.view.lights.lamps, [&](const Lamp& lamp) {
    return lamp.distant && (dense || (work.view.clouds.size() == 1 && !may_be_shadowed(scratch, cloud, lamp)));
  });
}

void light_cloud(Workspace& work, const Cloud& cloud, const CloudPoints& at, Points& color) {
  const View& view = work.view;
  CloudShade shade(work, cloud, at);
  Toward light;
  Points radiance;
  Floats diffused;
  fill(color, vec3(0));
  int index = 0;
  for (const Lamp& lamp : view.lights.lamps) {
    light.distant = has_grids(view, lamp) ? std::optional(DistantLight{index, lamp.direction}) : std::nullopt;
    index++;
    LaneSet lit = 0;
    for (int i = 0; i < kPacketSize; i += kLanes) {
      const Incidence arriving = incidence(lamp, load(at.position, i));
      store(arriving.direction, light.direction, i);
      store(arriving.distance, light.distance, i);
      store(arriving.radiance, radiance, i);
      lit |= lanes_of(largest(abs(arriving.radiance)) > 0.0f, i) & at.lanes;
    }
    if (lit == 0) continue;
    shade.find(light, lit, diffused);
    Floats visibility;
    find_visibility_in_cloud(work, cloud, lamp, light, at, lit, visibility);
    for (const int i : vectors_in(lit)) {
      const Float share = scattered_share(load(diffused, i), dot(load(light.direction, i), load(at.ray_direction, i)));
      store(fma(load(radiance, i), select(load(lit, i), share * load(visibility, i), 0.0f), load(color, i)), color, i);
    }
  }
  if (view.zenith_light != vec3(0)) {
    light.distant = {index, vec3(0, 1, 0)};
    fill(light.direction, light.distant->direction);
    fill(light.distance, view.max_distance);
    shade.find(light, at.lanes, diffused);
    for (const int i : vectors_in(at.lanes)) {
      store(fma(view.zenith_light, mix(load(diffused, i), 1.0f, kSideLight), load(color, i)), color, i);
    }
  }
  for (const int i : vectors_in(at.lanes)) store(load(color, i) * Vec3(cloud.color), color, i);
}

ISOMARCH_LANES_END
