#include "render/shadow/ambient_occlusion.lanes.h"

#include <array>

#include "field/evaluate/evaluate.lanes.h"

ISOMARCH_LANES_BEGIN
namespace {

// A probe is a point above the hit at which the field is sampled. Each leans from the normal toward a direction that is
// fixed in the world. This needs no tangent frame and no random number, so the result is as smooth as the normal. The
// directions come in opposite pairs, toward the corners of an icosahedron.
struct Probe {
  vec3 lean;
  float share;  // of the reach
};
constexpr float kShort = 0.4469f;
constexpr float kLong = 0.7231f;
constexpr std::array<Probe, 6> kProbes{{{{kLong, kShort, 0}, 0.22f},
                                        {{0, kLong, kShort}, 0.1f},
                                        {{kShort, 0, kLong}, 0.55f},
                                        {{-kLong, kShort, 0}, 0.75f},
                                        {{0, -kLong, kShort}, 0.37f},
                                        {{kShort, 0, -kLong}, 1.0f}}};

}  // namespace

void find_ambient_occlusion(Workspace& work, const Surface& surface, LaneSet lanes, float reach, Floats& unoccluded) {
  const Patch& patch = surface.patch;
  Floats radius;
  fill(radius, reach);
  const PrunedTape parts = work.pruner.prune(patch.position, radius, lanes);
  fill(unoccluded, 0);
  Ghosts ghosts;
  Query query{.width = patch.width, .size = kPacketSize, .wanted = lanes, .ghosts = &ghosts};
  for (const Probe& probe : kProbes) {
    for (const float side : {1.0f, -1.0f}) {
      Floats height;
      for (int i = 0; i < kPacketSize; i += kLanes) {
        const Vec3 normal = load(patch.normal, i);
        const Vec3 lean = probe.lean * side;
        // The ball about the probe that touches the tangent plane lies within its share of the reach.
        const Vec3 way = normal + fma(normal, -dot(lean, normal), lean) * 1.4f;
        const Float above = probe.share * reach / (1.0f + length(way));
        store(above, height, i);
        store(fma(way, above, load(patch.position, i)), query.position, i);
      }
      FieldSample sample;
      evaluate(parts, query, sample);
      for (const int i : vectors_in(lanes)) {
        const Float distance = select(load(surface.inside, i), -load(sample.distance, i), load(sample.distance, i));
        // The hit itself is only known to a fraction of a pixel.
        const Float free = fma(load(surface.departure.height, i), 0.35f, distance) / load(height, i);
        store(load(unoccluded, i) + saturate(free), unoccluded, i);
      }
    }
  }
  for (const int i : vectors_in(lanes)) store(load(unoccluded, i) / (2.0f * kProbes.size()), unoccluded, i);
}

ISOMARCH_LANES_END
