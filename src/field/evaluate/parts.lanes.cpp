// The scene's field: the hard union of its parts.
#include <utility>

#include "field/evaluate/evaluate.lanes.h"
#include "field/evaluate/patch.lanes.h"
#include "field/evaluate/refine.lanes.h"
#include "field/evaluate/subquery.lanes.h"

ISOMARCH_LANES_BEGIN
namespace {

// Farther from a costly part's box than this share of the box's shortest side, the box stands in for the part.
constexpr float kFarFromBox = 0.25f;

// The query's wanted lanes for which the pruner kept the part.
HWY_INLINE LaneSet lanes_needing(const TapeEntry& part, const Query& query) {
  if (query.homes == 0 || (query.homes & ~part.lanes) == 0) return query.wanted;
  if (query.homes == first_of_packet(query.size)) return query.wanted & part.lanes;
  LaneSet lanes = 0;
  int slot = 0;
  for (const int i : vectors_in(query.homes)) {
    lanes |= (part.lanes & whole_vector(i)) >> i << slot;
    slot += kLanes;
  }
  return lanes & query.wanted;
}

// Replaces the field, in `near` lanes, by a better estimate of the distance. It is for a part with a shortfall.
void refine_distance(const TapeEntry* entry, const Query& query, LaneSet near, const Floats& step, Floats& distance) {
  const bool warped = can_refine(entry);
  Floats refined_field;
  if (warped) {
    Query refined = copy_of(query);
    refined.refined = true;
    refined.ghosts = nullptr;
    evaluate_lanes(entry, refined, near, refined_field);
  }
  const Floats& estimates = warped ? refined_field : distance;
  for (const int i : vectors_in(near)) {
    // Blending or offsetting refined estimates gives a slightly different surface from the node's own. The estimate
    // therefore takes the field's sign and is clamped to the range that the bounds allow, so both are 0 together.
    const Float value = load(distance, i);
    const Float least = abs(load(step, i));
    const Float most = max(abs(value * entry->instruction->shortfall), least);
    const Float size = clamp(load(estimates, i) * copysign(1.0f, value), least, most);
    store(select(load(near, i), copysign(size, value), value), distance, i);
  }
}

HWY_INLINE LaneSet lanes_within(const Query& query, const Floats& step, const Floats* within) {
  if (within == nullptr) return query.wanted;
  LaneSet near = 0;
  for (const int i : vectors_in(query.wanted)) near |= lanes_of(abs(load(step, i)) < load(*within, i), i);
  return near & query.wanted;
}

// The step and the distance of a part whose field is not a plain distance: its Lipschitz bound or its shortfall is
// above 1.
void sample_loose_part(const TapeEntry* entry, const Query& query, const Floats* within, Floats& distance,
                       Floats& step) {
  const Instruction& part = *entry->instruction;
  if (part.has_safe_step) {
    // Where the safe step shows that no surface is near, the field is not needed.
    Query safe = copy_of(query);
    safe.safe = true;
    safe.ghosts = nullptr;
    evaluate_node(entry, safe, step);
    const LaneSet near = lanes_within(query, step, within);
    if (near != 0) evaluate_lanes(entry, query, near, distance);
    for (int i = 0; i < query.size; i += kLanes) {
      const Float field = select(load(near, i), load(distance, i), load(step, i));
      store(field, distance, i);
      // Pruning keeps the field exact only as far as `within`.
      const Float sure = within != nullptr ? min(abs(field), load(*within, i)) : abs(field);
      store(copysign(max(sure * part.per_lipschitz, abs(load(step, i))), field), step, i);
    }
  } else {
    evaluate_node(entry, query, distance);
    const BoxBound bound(part);
    for (int i = 0; i < query.size; i += kLanes) {
      store(bound.raise(load(distance, i) * part.per_lipschitz, load(query.position, i)), step, i);
    }
  }
  const LaneSet near = part.shortfall > query.tolerated_shortfall ? lanes_within(query, step, within) : 0;
  if (near != 0) refine_distance(entry, query, near, step, distance);
}

// Evaluates the part again, without the ghosts that it has just reported. What is behind a ghost cannot be seen from
// before it, so the step stays short, but no longer shrinks to nothing.
void remove_ghosts(const TapeEntry* part, const Query& query, Floats& distance, Floats& step) {
  constexpr float kLeastStepInWidths = 0.25f;
  const LaneSet reported = query.ghosts->lanes & query.wanted;
  query.ghosts->removed = true;
  Floats real;
  evaluate_node(part, query, real);
  for (const int i : vectors_in(reported)) {
    const Float value = load(real, i);
    const Mask ghost = load(reported, i) & (abs(value) > abs(load(distance, i)));
    const Float least = min(kLeastStepInWidths * load(query.width, i), abs(value));
    store(select(ghost, copysign(max(abs(load(step, i)), least), value), load(step, i)), step, i);
    store(select(ghost, value, load(distance, i)), distance, i);
  }
}

// Finds one part's distance, and returns its step, which is either that or `own_step`.
HWY_INLINE const Floats& sample_part(const TapeEntry* part, const Query& query, const Floats* within, Floats& distance,
                                     Floats& own_step) {
  if (query.ghosts != nullptr) *query.ghosts = {};
  const bool loose = part->instruction->shortfall > 1 || part->instruction->per_lipschitz < 1;
  loose ? sample_loose_part(part, query, within, distance, own_step) : evaluate_node(part, query, distance);
  const bool haunted = query.ghosts != nullptr && (query.ghosts->lanes & query.wanted) != 0;
  if (haunted && !loose) own_step = distance;
  if (haunted) remove_ghosts(part, query, distance, own_step);
  return loose || haunted ? own_step : distance;
}

// The least of the parts' distances and steps so far.
class NearestPart {
 public:
  HWY_INLINE NearestPart(const Query& query, const Floats* within, FieldSample& out)
      : query_(query), within_(within), out_(out) {
    for (int i = 0; i < query.size; i += kLanes) store(kNothing, out.distance, i);
    out.unknown = out.rough = 0;
  }

  HWY_INLINE void add_plain(const TapeEntry* part, LaneSet lanes) {
    if (!steps_differ_ && (out_.unknown | out_.rough) == 0) return lower_by_leaf(part, query_, lanes, out_.distance);
    Floats distance;
    for (const int i : vectors_in(lanes)) store(kNothing, distance, i);
    lower_by_leaf(part, query_, lanes, distance);
    add(*part, lanes, distance, distance);
  }

  // Evaluates the part in all of the query's vectors.
  void add_whole(const TapeEntry* part, LaneSet lanes) {
    Floats distance;
    Floats own_step;
    add(*part, lanes, distance, sample_part(part, query_, within_, distance, own_step));
  }

  // Evaluates it for only the lanes that need it, packed together.
  HWY_NOINLINE void add_packed(const TapeEntry* part, LaneSet lanes) {
    if (lanes == query_.wanted && std::popcount(lanes) > query_.size - kLanes) return add_whole(part, lanes);
    const Subquery some(query_, lanes);
    Floats their_within;
    Floats their_distance;
    Floats their_step;
    if (within_ != nullptr) some.take(*within_, their_within);
    const Floats& step =
        sample_part(part, some.query(), within_ != nullptr ? &their_within : nullptr, their_distance, their_step);
    Floats distance;
    Floats own_step;
    for (const int i : vectors_in(lanes)) {
      for (Floats* values : {&distance, &own_step}) store(kNothing, *values, i);
    }
    some.give(their_distance, distance);
    if (&step != &their_distance) some.give(step, own_step);
    add(*part, lanes, distance, &step != &their_distance ? own_step : distance);
  }

  // Where a part is far, or farther than the nearest, its box stands in for it. Returns the other lanes.
  HWY_INLINE LaneSet add_box(const Instruction& part, LaneSet lanes) {
    // The box that turns with a node fits it better than the one in its frame. But a steep part's step is only
    // raised to the latter, and a stand-in must not be greater than what it stands for.
    const bool turned = !part.only_moved && part.precise_map == nullptr && part.per_lipschitz == 1;
    const BoxBound bound = turned ? BoxBound(part.fence_low, part.fence_high, part.scale) : BoxBound(part);
    const FrameMap map = part.local_from_frame;
    const float far = kFarFromBox * isomarch::smallest(part.box_high - part.box_low);
    LaneSet near = 0;
    for (const int i : vectors_in(lanes)) {
      const Vec3 p = load(query_.position, i);
      const Float least = bound(turned ? apply(map, p) : p);
      const Float nearest = load(out_.distance, i);
      const Float limit = within_ != nullptr ? min(max(load(*within_, i), far), nearest) : nearest;
      const Mask is_near = least <= max(limit, 0.0f);
      const Float stand_in = select(load(lanes, i) & !is_near, least, kNothing);
      store(min(nearest, stand_in), out_.distance, i);
      if (steps_differ_) store(min(load(out_.step, i), stand_in), out_.step, i);
      near |= lanes_of(is_near, i);
    }
    return near & lanes;
  }

  HWY_INLINE void finish() {
    if (!steps_differ_) copy_distance_to_step();
  }

 private:
  HWY_INLINE void copy_distance_to_step() {
    for (int i = 0, size = query_.size; i < size; i += kLanes) store(load(out_.distance, i), out_.step, i);
  }

  HWY_INLINE void add(const TapeEntry& part, LaneSet lanes, const Floats& distance, const Floats& step) {
    if (&step != &distance && !std::exchange(steps_differ_, true)) copy_distance_to_step();
    const bool steps_differ = steps_differ_;
    LaneSet nearer = 0;
    for (const int i : vectors_in(lanes)) {
      const Mask counts = load(lanes, i);
      const Mask wins = counts & (load(distance, i) < load(out_.distance, i));
      store(select(wins, load(distance, i), load(out_.distance, i)), out_.distance, i);
      if (steps_differ) store(min(load(out_.step, i), select(counts, load(step, i), kNothing)), out_.step, i);
      nearer |= lanes_of(wins, i);
    }
    const Zero zero = part.instruction->zero;
    out_.unknown = (out_.unknown & ~nearer) | (zero == Zero::unknown ? nearer : 0);
    out_.rough = (out_.rough & ~nearer) | (zero == Zero::rough ? nearer : 0);
  }

  const Query& query_;
  const Floats* within_;
  FieldSample& out_;
  bool steps_differ_ = false;  // until they do, only the distance is kept
};

}  // namespace

void evaluate(std::span<const TapeEntry> parts, const Query& query, FieldSample& out, const Floats* within) {
  NearestPart nearest(query, within, out);
  for (const TapeEntry* part = parts.data(); part != parts.data() + parts.size(); part += part->size) {
    const Instruction& instruction = *part->instruction;
    LaneSet lanes = (part->lanes & query.rays) != 0 ? lanes_needing(*part, query) : 0;
    if (lanes == 0) continue;
    if (is_plain_leaf(instruction)) {
      nearest.add_plain(part, lanes);
    } else if (!instruction.costly) {
      nearest.add_whole(part, lanes);
    } else {
      // Rays are only marched near some part, so one that is nearly alone is hardly ever far.
      if (parts.size() > part->size + size_t{1} || instruction.has_safe_step)
        lanes = nearest.add_box(instruction, lanes);
      if (lanes != 0) nearest.add_packed(part, lanes);
    }
  }
  nearest.finish();
}

void evaluate_field(std::span<const TapeEntry> parts, const Query& query, Floats& out) {
  if (!parts.empty() && static_cast<size_t>(parts.front().size) == parts.size())
    return evaluate_node(parts.data(), query, out);
  for (int i = 0; i < query.size; i += kLanes) store(kNothing, out, i);
  for (const TapeEntry* part = parts.data(); part != parts.data() + parts.size(); part += part->size) {
    LaneSet lanes = lanes_needing(*part, query);
    if (lanes == 0) continue;
    if (is_plain_leaf(*part->instruction)) {
      lower_by_leaf(part, query, lanes, out);
      continue;
    }
    if (part->instruction->costly) lanes = lanes_near(*part->instruction, query.position, lanes, out);
    if (lanes == 0) continue;
    Floats field;
    evaluate_lanes(part, query, lanes, field);
    for (const int i : vectors_in(lanes)) {
      store(min(load(out, i), select(load(lanes, i), load(field, i), kNothing)), out, i);
    }
  }
}

ISOMARCH_LANES_END
