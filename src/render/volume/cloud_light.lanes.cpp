#include "render/volume/cloud_light.lanes.h"

#include "math/elementary.lanes.h"
#include "render/light/lamp.lanes.h"
#include "render/volume/cloud_march.lanes.h"

ISOMARCH_LANES_BEGIN
namespace {

// Both are fractions of the cloud's size. kOffset is the distance to the derivative's second sample, and kReach is how
// far the density is extrapolated toward the light.
constexpr float kOffset = 0.1f;
constexpr float kReach = 0.5f;

// The optical depth toward lights.
class Depths {
 public:
  Depths(Workspace& work, const Cloud& cloud, const CloudPoints& at) : work_(work), cloud_(cloud), at_(at) {
    for (int i = 0; i < kPacketSize; i += kLanes) store(max(kOffset * cloud.size, load(at.width, i)), offset_, i);
    if (cloud.lighting != Volume::Lighting::gradient) return;
    Points axis;
    for (int a = 0; a < 3; a++) {
      fill(axis, mat3(1)[a]);
      sample_toward(axis, along_axis_[a]);
    }
  }

  void find(const Points& toward, const Floats& distance, Floats& depth) {
    if (cloud_.lighting == Volume::Lighting::marched) {
      return find_cloud_depth(work_, at_.position, toward, distance, at_.width, at_.lanes, depth);
    }
    Density there;
    if (cloud_.lighting == Volume::Lighting::derivative) sample_toward(toward, there);
    for (const int i : vectors_in(at_.lanes)) {
      const Float level = load(at_.density.level, i);
      const Float amount = load(at_.density.amount, i);
      const Float reach = min(kReach * cloud_.size, load(distance, i));
      const Float onward = reach / load(offset_, i);
      const Float last_level = fma(change(&Density::level, there, toward, i), onward, level);
      const Float last_amount = fma(change(&Density::amount, there, toward, i), onward, amount);
      const float most = cloud_.greatest_amount;
      const Float mean = mean_of_ramp(level, last_level) * mean_of_ramp(amount / most, last_amount / most) * most;
      store(cloud_.extinction * reach * mean, depth, i);
    }
  }

 private:
  void sample_toward(const Points& direction, Density& there) {
    Points beside;
    Floats width;
    for (int i = 0; i < kPacketSize; i += kLanes) {
      store(fma(load(direction, i), load(offset_, i), load(at_.position, i)), beside, i);
      // The sample stands for a stretch of the way, so detail much finer than that would only be noise.
      store(max(load(at_.width, i), 0.125f * load(offset_, i)), width, i);
    }
    sample_density(cloud_, beside, width, at_.lanes, there, work_.counts);
  }

  // Returns the change in one member of Density over the offset toward the light.
  HWY_INLINE Float change(Floats Density::*of, const Density& there, const Points& toward, int i) const {
    const Float here = load(at_.density.*of, i);
    if (cloud_.lighting == Volume::Lighting::derivative) return load(there.*of, i) - here;
    const Vec3 beside(load(along_axis_[0].*of, i), load(along_axis_[1].*of, i), load(along_axis_[2].*of, i));
    return dot(beside - Vec3(here), load(toward, i));
  }

  Workspace& work_;
  const Cloud& cloud_;
  const CloudPoints& at_;
  Floats offset_;
  Density along_axis_[3];
};

// Light that has been scattered many times reaches far deeper than the beam does (Wrenninge et al. 2013).
HWY_INLINE Float diffused(Float depth) { return exp(-0.2f * depth); }

}  // namespace

void light_cloud(Workspace& work, const Cloud& cloud, const CloudPoints& at, Points& color) {
  Depths depths(work, cloud, at);
  Points toward;
  Points radiance;
  Floats distance;
  Floats depth;
  fill(color, vec3(0));
  for (const Lamp& lamp : work.view.lights.lamps) {
    for (int i = 0; i < kPacketSize; i += kLanes) {
      const Incidence light = incidence(lamp, load(at.position, i));
      store(light.direction, toward, i);
      store(light.distance, distance, i);
      store(light.radiance, radiance, i);
    }
    depths.find(toward, distance, depth);
    for (const int i : vectors_in(at.lanes)) {
      // Droplets throw the beam forward, which gives a cloud before the sun its bright rim.
      const Float forward = square(square(square(max(dot(load(toward, i), load(at.ray_direction, i)), 0.0f))));
      const Float beam = (0.5f + forward) * exp(-load(depth, i));
      store(fma(load(radiance, i), beam + 0.5f * diffused(load(depth, i)), load(color, i)), color, i);
    }
  }
  if (work.view.zenith_light != vec3(0)) {
    fill(toward, vec3(0, 1, 0));
    fill(distance, work.view.max_distance);
    depths.find(toward, distance, depth);
    for (const int i : vectors_in(at.lanes)) {
      store(fma(work.view.zenith_light, 0.5f + 0.5f * diffused(load(depth, i)), load(color, i)), color, i);
    }
  }
  for (const int i : vectors_in(at.lanes)) store(load(color, i) * Vec3(cloud.color), color, i);
}

ISOMARCH_LANES_END
