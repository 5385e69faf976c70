#include "render/shadow/ambient_occlusion.lanes.h"

#include <array>
#include <optional>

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

// With more parts than this within reach, each probe searches for its own nearest.
constexpr size_t kFewParts = 48;

// Gives each of the lanes the probe whose turn it is.
HWY_INLINE void take_turn(Float turn, Mask lanes, Vec3& lean, Float& share) {
  const Float number =
      floor(fract((turn + 0.5f) / static_cast<float>(kProbes.size())) * static_cast<float>(kProbes.size()));
  for (size_t k = 0; k < kProbes.size(); k++) {
    const Mask chosen = lanes & (number == static_cast<float>(k));
    lean = select(chosen, Vec3(kProbes[k].lean), lean);
    share = select(chosen, kProbes[k].share, share);
  }
}

// A convex solid cannot occlude its own surface.
class OwnSieve final : public Sieve {
 public:
  explicit OwnSieve(const Surface& surface) : surface_(surface) {}
  LaneSet sift(const Instruction& part, LaneSet lanes) override {
    return lanes & ~(surface_.owners.lanes_on(part) & ~surface_.inside);
  }

 private:
  const Surface& surface_;
};

// Those of the lanes that are inside a solid, or near any part but their own plane.
LaneSet occludable(std::span<const TapeEntry> parts, const Surface& surface, LaneSet lanes) {
  LaneSet near = surface.inside;
  for (size_t at = 0; at < parts.size(); at += parts[at].size) {
    const Instruction& part = *parts[at].instruction;
    near |= parts[at].lanes & ~(primitive_in<HalfSpace>(part) != nullptr ? surface.owners.lanes_on(part) : 0);
  }
  return near & lanes;
}

// Finds the distance where it is less than `height`, by a search of the BVH that each part narrows. The lanes that are
// `inside` need the deepest part, and not the nearest.
void search(Pruner& pruner, Sieve& sieve, const Query& query, const Floats& height, LaneSet inside, Floats& distance) {
  Floats radius = height;
  Query some = query;
  fill(distance, kNothing);
  pruner.visit_near(query.position, radius, query.wanted, &sieve, [&](std::span<const TapeEntry> parts) HWY_ATTR {
    some.wanted = parts.size() == 1 ? parts.front().lanes : query.wanted;
    FieldSample sample;
    evaluate(parts, some, sample, &height);
    for (const int i : vectors_in(some.wanted)) {
      const Float least = min(load(distance, i), load(sample.distance, i));
      store(least, distance, i);
      store(select(load(inside, i), load(height, i), clamp(least, 0.0f, load(height, i))), radius, i);
    }
  });
}

}  // namespace

void find_ambient_occlusion(Workspace& work, const Surface& surface, LaneSet lanes, float reach, const Floats* turns,
                            Floats& unoccluded) {
  const Patch& patch = surface.patch;
  Floats radius;
  fill(radius, reach);
  OwnSieve sieve(surface);
  const std::optional<PrunedTape> parts = work.pruner.prune_to_few(patch.position, radius, lanes, &sieve, kFewParts);
  if (parts) lanes = occludable(*parts, surface, lanes);
  fill(unoccluded, 1);
  Floats sum;
  fill(sum, 0);
  Ghosts ghosts;
  Query query{
      .position = patch.position, .width = patch.width, .size = kPacketSize, .ghosts = &ghosts, .homes = kAllLanes};
  Floats height = radius;
  LaneSet sharing = 0;
  for (const int i : vectors_in(turns != nullptr ? lanes : 0)) sharing |= lanes_of(load(*turns, i) >= 0.0f, i) & lanes;
  // The lanes that share take their own pair of probes in the first round, and are then done.
  for (size_t round = 0; round < 2 * kProbes.size(); round++) {
    query.wanted = round < 2 ? lanes : lanes & ~sharing;
    if (query.wanted == 0) break;
    for (const int i : vectors_in(query.wanted)) {
      Vec3 lean = kProbes[round / 2].lean;
      Float share = kProbes[round / 2].share;
      if (round < 2 && any(load(sharing, i))) take_turn(load(*turns, i), load(sharing, i), lean, share);
      if (round % 2 == 1) lean = -lean;
      const Vec3 normal = load(patch.normal, i);
      // The ball about the probe that touches the tangent plane lies within its share of the reach.
      const Vec3 way = normal + fma(normal, -dot(lean, normal), lean) * 1.4f;
      const Float above = share * reach / (1.0f + length(way));
      store(above, height, i);
      store(fma(way, above, load(patch.position, i)), query.position, i);
    }
    FieldSample sample;
    parts ? evaluate(*parts, query, sample, &height)
          : search(work.pruner, sieve, query, height, surface.inside, sample.distance);
    for (const int i : vectors_in(query.wanted)) {
      const Float distance = select(load(surface.inside, i), -load(sample.distance, i), load(sample.distance, i));
      // The hit itself is only known to a fraction of a pixel.
      const Float free = fma(load(surface.departure.height, i), 0.35f, distance) / load(height, i);
      store(load(sum, i) + select(load(query.wanted, i), saturate(free), 0.0f), sum, i);
    }
  }
  for (const int i : vectors_in(lanes)) {
    const Float probes = select(load(sharing, i), Float(2.0f), 2.0f * kProbes.size());
    store(select(load(lanes, i), load(sum, i) / probes, 1.0f), unoccluded, i);
  }
}

ISOMARCH_LANES_END
