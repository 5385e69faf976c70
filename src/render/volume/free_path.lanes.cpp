#include "render/volume/free_path.lanes.h"

#include <algorithm>
#include <cmath>

#include "math/elementary.lanes.h"
#include "math/hash.lanes.h"
#include "math/slab.lanes.h"
#include "render/sampling/directions.lanes.h"
#include "render/volume/air.lanes.h"
#include "render/volume/cloud_density.lanes.h"

ISOMARCH_LANES_BEGIN
namespace {

// A cloud's free path is taken to be at least this share of its size, so that a loose bound on its density cannot
// stall a ray. One that runs along an endless sheet gives up after this many tries.
constexpr float kShortestFreePath = 1e-3f;
constexpr int kMostTries = 8192;
// See reach_in_fog.
constexpr float kDeepestReach = 3;

HWY_INLINE Float sample_depth(Float random) { return -log(1.0f - random); }

// Delta tracking. Tentative collisions are drawn as if the cloud had its greatest density everywhere, and each is real
// with the chance that the density there gives. Shortens `end` to the first real one, and returns those lanes.
LaneSet track(Workspace& work, const Cloud& cloud, const Flights& flights, const FlightRandom& random, Floats& end) {
  const float majorant = std::min(cloud.extinction * cloud.greatest_amount, 1 / (kShortestFreePath * cloud.size));
  if (!(majorant > 0)) return 0;
  const auto index = static_cast<int>(&cloud - work.view.clouds.data());
  Floats t;
  Floats exit;
  PacketOf<int32_t> keys;
  LaneSet live = 0;
  for (const int i : vectors_in(flights.lanes)) {
    const Vec3 origin = load(flights.origin, i);
    const RayRange range = within_box(Vec3(cloud.low) - origin, Vec3(cloud.high) - origin,
                                      slab_slopes(load(flights.direction, i)), 0.0f, load(end, i));
    const Int key = hash(float_bits(load(random.fog, i)), float_bits(load(random.cloud, i)), index);
    const Float first = range.enter + sample_depth(index == 0 ? load(random.cloud, i) : unit_float(key)) / majorant;
    store(first, t, i);
    store(range.exit, exit, i);
    store(key, keys.lane + i);
    live |= lanes_of(first < range.exit, i) & flights.lanes;
  }

  LaneSet collided = 0;
  Points position{};
  Floats width{};
  Floats clearance{};
  for (int tries = 0; live != 0 && tries < kMostTries; tries++) {
    for (const int i : vectors_in(live)) {
      const Float at = select(load(live, i), load(t, i), 0.0f);
      store(fma(load(flights.direction, i), at, load(flights.origin, i)), position, i);
      store(fma(load(flights.spread, i), at, load(flights.width, i)), width, i);
    }
    Density density;
    sample_density(work, cloud, position, width, live, density, &clearance);
    clearance = density.clearance;
    for (const int i : vectors_in(live)) {
      const Int bits = hash(load(keys.lane + i), tries);
      const Mask real =
          load(live, i) & (unit_float(bits) * majorant < cloud.extinction * density_of(cloud, density, i));
      store(select(real, load(t, i), load(end, i)), end, i);
      collided |= lanes_of(real, i);
      // Free paths have no memory, so the next may start beyond the empty space.
      const Float next = load(t, i) + load(clearance, i) + sample_depth(unit_float(hash(bits))) / majorant;
      store(next, t, i);
      live &= ~lanes_of(real | !(next < load(exit, i)), i);
    }
  }
  return collided;
}

// Where the fog's scattering share reaches this optical depth; infinity if it never does.
HWY_INLINE Float fog_distance(const View& view, const Vec3& origin, const Vec3& direction, Float depth) {
  const Fog& fog = view.scene.world.fog;
  const Float at_origin = fog.scattering * fog_density(view, origin);
  const Float if_even = depth / max(at_origin, 1e-30f);
  const Float thinning = fog.falloff * direction.y;
  const Float change = if_even * thinning;
  const Float t = select(abs(change) < 1e-3f, if_even * fma(change, 0.5f, 1.0f), -log(1.0f - change) / thinning);
  return select(change < 1.0f, t, kInfinity);
}

}  // namespace

void find_collisions(Workspace& work, const Flights& flights, LaneSet foggy, LaneSet seeking_light,
                     const FlightRandom& random, Collisions& collisions) {
  const View& view = work.view;
  collisions = {.t = flights.length};
  fill(collisions.albedo, vec3(1));
  for (const int i : vectors_in(has_scattering_fog(view) ? foggy : 0)) {
    const Float t =
        fog_distance(view, load(flights.origin, i), load(flights.direction, i), sample_depth(load(random.fog, i)));
    const Float length = load(flights.length, i);
    const Mask collides =
        load(foggy, i) & (t < select(load(seeking_light, i), min(length, reach_in_fog(view)), length));
    store(select(collides, t, length), collisions.t, i);
    collisions.in_fog |= lanes_of(collides, i);
  }
  for (const Cloud& cloud : view.clouds) {
    const LaneSet lanes = track(work, cloud, flights, random, collisions.t);
    for (const int i : vectors_in(lanes)) {
      store(select(load(lanes, i), cloud.color, load(collisions.albedo, i)), collisions.albedo, i);
    }
    collisions.in_cloud |= lanes;
  }
  collisions.in_fog &= ~collisions.in_cloud;
}

LaneSet stopped_by_clouds(Workspace& work, const Flights& flights, const FlightRandom& random) {
  Flights going = flights;
  Floats end = flights.length;
  for (const Cloud& cloud : work.view.clouds) going.lanes &= ~track(work, cloud, going, random, end);
  return flights.lanes & ~going.lanes;
}

float reach_in_fog(const View& view) {
  const Fog& fog = view.scene.world.fog;
  if (fog.falloff > 0) return kInfinity;
  return std::min(view.camera.scene_size, kDeepestReach / std::max(fog.density * fog.scattering, 1e-30f));
}

Float unscattered_by_fog(const View& view, const Vec3& origin, const Vec3& direction, Float length) {
  const Float in_fog = select(length < view.max_distance, length, min(length, reach_in_fog(view)));
  return exp(-view.scene.world.fog.scattering * fog_depth(view, origin, direction, in_fog));
}

Vec3 sample_phase(const Vec3& direction, float g, const Vec2& random) {
  // The inverse of the distribution, in a form that holds at g = 0 too.
  const Float even = 2.0f * random.x - 1.0f;
  const Float turned = (even + g) / fma(even, g, 1.0f);
  const Float cosine = clamp(fma(1.0f - square(turned), 0.5f * g, turned), -1.0f, 1.0f);
  const Vec2 around = on_circle(2 * kPi * random.y) * other_leg(cosine);
  return Basis(direction).to_world({around.x, around.y, cosine});
}

ISOMARCH_LANES_END
