#include "field/evaluate/prune.lanes.h"

#include <algorithm>
#include <limits>

#include "field/evaluate/beam.lanes.h"
#include "math/slab.lanes.h"

ISOMARCH_LANES_BEGIN
namespace {

constexpr size_t kAny = std::numeric_limits<size_t>::max();

// Tests cones against boxes.
class ConeTest {
 public:
  ConeTest(const Cones& cones, const Beam& beam) : cones_(cones), beam_(beam) {
    Float steepest = 0.0f;
    for (const int i : vectors_in(cones.lanes)) {
      store(slab_slopes(load(cones.direction, i)), inverse_, i);
      steepest = max(steepest, select(load(cones.lanes, i), load(cones.slope, i), 0.0f));
    }
    steepest_ = greatest_lane(steepest);
  }

  // The slab test, on the box grown by the greatest radius that the cone has while it is beside the box.
  HWY_INLINE RayRange overlap(const Reach& reach, int i) const {
    const Vec3 origin = load(cones_.origin, i);
    const Vec3 direction = load(cones_.direction, i);
    const Vec3 low = Vec3(reach.low) - origin;
    const Vec3 high = Vec3(reach.high) - origin;
    const Vec3 ahead = max(low * direction, high * direction);
    const Float last = last_beside(ahead.x + ahead.y + ahead.z, reach.gain, i);
    const Vec3 growth(radius_at(last, reach.gain, i));
    return within_box(low - growth, high + growth, load(inverse_, i), load(cones_.start, i), last);
  }

  HWY_INLINE LaneSet meeting(const Reach& reach, LaneSet lanes) const {
    if (beam_.misses(reach)) return 0;
    LaneSet result = 0;
    for (const int i : vectors_in(lanes)) result |= lanes_of(meets(reach, i), i);
    return result & lanes;
  }

  // The lanes that go on down from an inner node of a BVH. Where the rays run together, the others are likely to meet
  // what one does, and go untested (Wald et al. 2007).
  HWY_INLINE LaneSet passing(const Reach& reach, LaneSet lanes) const {
    if (!beam_.is_narrow()) return meeting(reach, lanes);
    if (beam_.misses(reach)) return 0;
    for (const int i : vectors_in(lanes)) {
      if ((lanes_of(meets(reach, i), i) & lanes) != 0) return lanes >> i << i;
    }
    return 0;
  }

  void widen_range(const Reach& reach, LaneSet lanes, Pruned& out) const {
    for (const int i : vectors_in(lanes)) {
      const RayRange range = overlap(reach, i);
      const Mask chosen = load(lanes, i) & (range.enter <= range.exit);
      out.lanes |= lanes_of(chosen, i);
      store(min(load(out.enter, i), select(chosen, range.enter, kInfinity)), out.enter, i);
      store(max(load(out.exit, i), select(chosen, range.exit, 0.0f)), out.exit, i);
    }
  }

 private:
  HWY_INLINE Mask meets(const Reach& reach, int i) const {
    if (reach.radius > 0) return meets_ball(reach, i);
    const RayRange range = overlap(reach, i);
    return range.enter <= range.exit;
  }

  // Returns the greatest t at which the cone can touch an object that extends to `farthest` along the cone's axis.
  HWY_INLINE Float last_beside(Float farthest, float gain, int i) const {
    const float slope = steepest_ * gain;
    const Float end = load(cones_.end, i);
    return slope < 0.9f ? min(fma(load(cones_.radius, i), gain, farthest) * (1 / (1 - slope)), end) : end;
  }

  HWY_INLINE Float radius_at(Float t, float gain, int i) const {
    return fma(max(t, 0.0f), steepest_, load(cones_.radius, i)) * gain;
  }

  HWY_INLINE Mask meets_ball(const Reach& reach, int i) const {
    const Vec3 direction = load(cones_.direction, i);
    const Vec3 centre = Vec3((reach.low + reach.high) / 2.0f) - load(cones_.origin, i);
    const Float along = dot(centre, direction);
    const Vec3 miss = fma(direction, -clamp(along, load(cones_.start, i), load(cones_.end, i)), centre);
    const Float last = last_beside(along + reach.radius, reach.gain, i);
    return dot(miss, miss) <= square(reach.radius + radius_at(last, reach.gain, i));
  }

  const Cones& cones_;
  const Beam& beam_;
  Points inverse_;
  float steepest_;
};

// Tests balls against boxes.
struct BallTest {
  const Points& centre;
  const Floats& radius;

  HWY_INLINE LaneSet meeting(const Reach& reach, LaneSet lanes) const {
    LaneSet result = 0;
    for (const int i : vectors_in(lanes)) {
      const Vec3 p = load(centre, i);
      const Float near = load(radius, i) * reach.gain;
      const Vec3 out =
          reach.radius > 0 ? p - (reach.low + reach.high) / 2.0f : max(max(Vec3(reach.low) - p, p - reach.high), 0.0f);
      result |= lanes_of(dot(out, out) <= square(reach.radius + near), i);
    }
    return result & lanes;
  }
  HWY_INLINE LaneSet meeting(const Ground& plane, LaneSet lanes) const {
    LaneSet result = 0;
    for (const int i : vectors_in(lanes)) {
      // The second term is for the rounding of the first.
      const Vec3 p = load(centre, i);
      const Float height = dot(plane.normal, p) + plane.offset - 1e-6f * (largest(abs(p)) + std::abs(plane.offset));
      result |= lanes_of(height <= load(radius, i), i);
    }
    return result & lanes;
  }
  HWY_INLINE LaneSet passing(const Reach& reach, LaneSet lanes) const { return meeting(reach, lanes); }
  static void widen_range(const Reach& /*reach*/, LaneSet /*lanes*/, Pruned& /*out*/) {}
};

LaneSet sifted(Sieve* sieve, const TapeEntry& part, LaneSet lanes) {
  return sieve != nullptr && part.instruction->has_hull ? sieve->sift(*part.instruction, lanes) : lanes;
}

void sift_all(Sieve* sieve, LaneSet lanes, std::vector<TapeEntry>& parts) {
  for (size_t i = 0; i < parts.size(); i += parts[i].size) parts[i].lanes = sifted(sieve, parts[i], lanes);
}

// Traverses the BVHs, and copies to `entries` each node whose reach meets the cone or ball of any lane.
template <typename Test>
struct Walk {
  const Test& test;
  std::vector<TapeEntry>& entries;
  std::vector<Pruner::Candidate>& candidates;
  Pruned& out;

  void gather(const Bvh::Node* node, LaneSet lanes, size_t most) {
    if (candidates.size() > most) return;
    lanes = node->size == 1 ? test.meeting(node->reach, lanes) : test.passing(node->reach, lanes);
    if (lanes == 0) return;
    if (node->size == 1) return candidates.push_back({node->member, lanes});
    gather(node + 1, lanes, most);
    gather(node + 1 + node[1].size, lanes, most);
  }

  // Pushes the BVH's leaves that pass the test onto `candidates`, in tape order. Returns the index of the first.
  size_t gather_in_order(const Bvh& bvh, LaneSet lanes, size_t most = kAny) {
    const size_t first = candidates.size();
    if (!bvh.nodes.empty()) gather(bvh.nodes.data(), lanes, most);
    std::sort(candidates.begin() + static_cast<ptrdiff_t>(first), candidates.end(),
              [](const Pruner::Candidate& a, const Pruner::Candidate& b) { return a.member < b.member; });
    return first;
  }

  // Appends the pruned subtree to `entries`, and returns whether any of it is left. `solid` is false for a node that
  // only removes material. Such a node cannot bring a surface near, so it does not widen the range to be marched.
  bool keep(const TapeEntry* node, LaneSet lanes, bool solid) {
    const Instruction& instruction = *node->instruction;
    const size_t head = entries.size();
    entries.push_back({&instruction, node->size, lanes});
    if (instruction.whole) {
      for (int i = 1; i < node->size; i++) entries.push_back(node[i]);
      if (solid) test.widen_range(instruction.core, lanes, out);
      return true;
    }
    const size_t first = gather_in_order(instruction.children, lanes);
    const bool kept = keep_children(node, first, solid);
    candidates.resize(first);
    if (kept) {
      entries[head].size = static_cast<int>(entries.size() - head);
    } else {
      entries.resize(head);
    }
    return kept;
  }

  bool keep_children(const TapeEntry* node, size_t first, bool solid) {
    const Csg* csg = std::get_if<Csg>(&node->instruction->form);
    const size_t last = candidates.size();
    size_t kept = 0;
    for (size_t i = first; i < last; i++) {
      const Pruner::Candidate child = candidates[i];
      const bool leads = child.member == 1;
      if (csg != nullptr && csg->needs(0) && kept == 0 && !leads) return false;
      if (keep(node + child.member, child.lanes, solid && (leads || !csg->needs(0)))) kept++;
    }
    const size_t children = (node->instruction->children.nodes.size() + 1) / 2;
    return kept > 0 && (csg == nullptr || !csg->needs(1) || kept == children);
  }

  void keep_part(const TapeEntry* part, LaneSet lanes, Sieve* sieve) {
    lanes = sifted(sieve, *part, lanes);
    if (lanes != 0) keep(part, lanes, true);
  }

  // Returns false, and keeps none, if there are more than `most`.
  bool keep_parts(const Tape& tape, LaneSet lanes, Sieve* sieve, size_t most = kAny) {
    gather_in_order(tape.parts(), lanes, most);
    const size_t parts = candidates.size();
    for (size_t i = 0; i < parts && parts <= most; i++) {
      keep_part(&tape.entries()[candidates[i].member], candidates[i].lanes, sieve);
    }
    candidates.clear();
    return parts <= most;
  }
};

void keep_grounds(const Tape& tape, const BallTest& test, LaneSet lanes, std::vector<TapeEntry>& entries) {
  entries.clear();
  for (const Ground& ground : tape.grounds()) {
    const LaneSet near = ground.is_terrain ? lanes : test.meeting(ground, lanes);
    if (near != 0) entries.push_back({ground.entry.instruction, ground.entry.size, near});
  }
}

// Calls visit(member, lanes) for the leaves that pass the test. Of two branches, that nearer to the first lane is
// first.
template <typename Visit>
void descend_nearest_first(const Bvh::Node* node, const BallTest& test, LaneSet lanes, const Visit& visit) {
  lanes = test.meeting(node->reach, lanes);
  if (lanes == 0) return;
  if (node->size == 1) return visit(node->member, lanes);
  const vec3 point = test.centre[std::countr_zero(lanes)];
  const auto remoteness = [&](const Bvh::Node* branch) {
    const vec3 out = glm::max(glm::max(branch->reach.low - point, point - branch->reach.high), 0.0f);
    return glm::dot(out, out);
  };
  const Bvh::Node* first = node + 1;
  const Bvh::Node* second = first + first->size;
  if (remoteness(second) < remoteness(first)) std::swap(first, second);
  descend_nearest_first(first, test, lanes, visit);
  descend_nearest_first(second, test, lanes, visit);
}

}  // namespace

const std::shared_ptr<std::vector<TapeEntry>>& Pruner::fresh_list() {
  auto list = std::ranges::find_if(lists_, [](const auto& one) { return one.use_count() == 1; });
  if (list == lists_.end()) list = lists_.insert(list, std::make_shared<std::vector<TapeEntry>>());
  (*list)->clear();
  for (const Ground& ground : tape_.grounds()) (*list)->push_back(ground.entry);
  const std::span<const Ground> grounds = tape_.grounds();
  size_t passed = 0;
  for (const TapeEntry& entry : enabled_ ? std::span<const TapeEntry>() : tape_.entries()) {
    if (passed < grounds.size() && entry.instruction == grounds[passed].entry.instruction) {
      passed++;
    } else {
      (*list)->push_back(entry);
    }
  }
  return *list;
}

void Pruner::prune(const Cones& cones, Grounds grounds, Pruned& out, Sieve* sieve) {
  const size_t skipped = grounds == Grounds::included ? 0 : tape_.grounds().size();
  const auto& list = fresh_list();
  if (enabled_) {
    out.lanes = 0;
    const Beam beam(cones);
    if (!tape_.parts().nodes.empty() && !beam.misses(tape_.parts().nodes.front().reach)) {
      fill(out.enter, kInfinity);
      fill(out.exit, 0);
      const ConeTest test(cones, beam);
      Walk<ConeTest>{test, *list, candidates_, out}.keep_parts(tape_, cones.lanes, sieve);
    }
  } else {
    sift_all(sieve, cones.lanes, *list);
  }
  out.parts = PrunedTape(list, skipped);
  if (!enabled_ || skipped < tape_.grounds().size()) {
    out.lanes = cones.lanes;
    out.enter = cones.start;
    out.exit = cones.end;
  }
  if (out.parts.empty()) out.lanes = 0;
}

PrunedTape Pruner::prune(const Points& centre, const Floats& radius, LaneSet lanes) {
  return prune_to_few(centre, radius, lanes, nullptr, kAny).value_or(PrunedTape());
}

std::optional<PrunedTape> Pruner::prune_to_few(const Points& centre, const Floats& radius, LaneSet lanes, Sieve* sieve,
                                               size_t most) {
  const auto& list = fresh_list();
  if (!enabled_) {
    sift_all(sieve, lanes, *list);
    return PrunedTape(list, 0);
  }
  const BallTest test{centre, radius};
  keep_grounds(tape_, test, lanes, *list);
  Pruned unused;
  if (!Walk<BallTest>{test, *list, candidates_, unused}.keep_parts(tape_, lanes, sieve, most)) return std::nullopt;
  return PrunedTape(list, 0);
}

void Pruner::visit_near(const Points& centre, const Floats& radius, LaneSet lanes, Sieve* sieve,
                        const std::function<void(std::span<const TapeEntry>)>& visit) {
  const std::shared_ptr<std::vector<TapeEntry>> list = fresh_list();
  const BallTest test{centre, radius};
  keep_grounds(tape_, test, lanes, *list);
  visit(*list);
  if (tape_.parts().nodes.empty()) return;
  Pruned unused;
  Walk<BallTest> walk{test, *list, candidates_, unused};
  descend_nearest_first(tape_.parts().nodes.data(), test, lanes, [&](int member, LaneSet near) HWY_ATTR {
    list->clear();
    walk.keep_part(&tape_.entries()[member], near, sieve);
    if (!list->empty()) visit(*list);
  });
}

ISOMARCH_LANES_END
