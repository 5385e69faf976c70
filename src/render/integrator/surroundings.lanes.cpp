#include "render/integrator/surroundings.lanes.h"

#include <algorithm>

#include "render/integrator/direct_lighting.lanes.h"
#include "render/transport/trace.lanes.h"

ISOMARCH_LANES_BEGIN
namespace {

// The camera is out of doors if this many of the rays escape.
constexpr float kEscapesOutOfDoors = 12;
// More rays than this on glass have found a window, and not an ornament.
constexpr int kRaysOnOrnaments = 4;

// The directions are a Fibonacci lattice on the sphere.
void cast_all_round(const Camera& camera, Rays& rays) {
  rays.lanes = first_of_packet(kPacketSize);
  fill(rays.origin, camera.position);
  fill(rays.dx.origin, vec3(0));
  fill(rays.dy.origin, vec3(0));
  fill(rays.width, 1e-4f * camera.distance);
  fill(rays.spread, kWidestSpread);
  for (int i = 0; i < kPacketSize; i += kLanes) {
    const Float index = to_float(lane_index() + i) + 0.5f;
    const Float height = 1.0f - index * (2.0f / kPacketSize);
    const Vec2 around = on_circle(2 * kPi * fract(index * 0.618034f)) * other_leg(height);
    const Basis basis(Vec3(around.x, height, around.y));
    store(basis.z, rays.direction, i);
    store(basis.x * 0.2f, rays.dx.direction, i);
    store(basis.y * 0.2f, rays.dy.direction, i);
  }
}

HWY_NOINLINE Surroundings look_around(const View& view) {
  Workspaces spaces(view);
  Interaction at;
  cast_all_round(view.camera, at.rays);
  trace_camera_rays(spaces, at);
  const int hits = std::popcount(at.hits.lanes);
  if (hits == 0) return {};
  const int on_windows = std::max(std::popcount(at.material.glass) - kRaysOnOrnaments, 0);
  const float openness = static_cast<float>(kPacketSize - hits + on_windows) / kEscapesOutOfDoors;
  if (openness >= 1) return {};

  // Every surface counts as diffuse.
  Lighting lighting;
  gather_light(spaces, at, nullptr, lighting);
  Vec3 sum = vec3(0);
  for (const int i : vectors_in(at.hits.lanes)) {
    const Vec3 light = load(at.material.emission, i) + load(at.material.color, i) * load(lighting.diffuse, i);
    sum += select(load(at.hits.lanes, i), light, vec3(0));
  }
  return {openness, vec3(sum_of_lanes(sum.x), sum_of_lanes(sum.y), sum_of_lanes(sum.z)) / static_cast<float>(hits)};
}

}  // namespace

Vec3 sky_or_walls(const View& view, const Vec3& sky) {
  LazySurroundings& lazy = *view.surroundings;
  std::call_once(lazy.found, [&]() HWY_ATTR { lazy.value = look_around(view); });
  const Surroundings& around = lazy.value;
  return fma(sky, around.openness, around.walls * (1 - around.openness));
}

ISOMARCH_LANES_END
