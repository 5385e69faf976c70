// The scene's field: the hard union of its parts.
#include <utility>

#include "field/evaluate/evaluate.lanes.h"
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
      store(copysign(max(abs(field) * part.per_lipschitz, abs(load(step, i))), field), step, i);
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

HWY_INLINE LaneSet lanes_below(const Floats& values, const Floats& limits, int size) {
  LaneSet lanes = 0;
  for (int i = 0; i < size; i += kLanes) lanes |= lanes_of(load(values, i) < load(limits, i), i);
  return lanes;
}

HWY_INLINE void note_nearest(Zero zero, LaneSet nearest, FieldSample& out) {
  out.unknown = (out.unknown & ~nearest) | (zero == Zero::unknown ? nearest : 0);
  out.rough = (out.rough & ~nearest) | (zero == Zero::rough ? nearest : 0);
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

HWY_INLINE const Floats& sample_plain_part(const TapeEntry* part, const Query& query, LaneSet lanes, Floats& distance) {
  for (int i = 0; i < query.size; i += kLanes) store(kNothing, distance, i);
  lower_by_leaf(part, query, lanes, distance);
  return distance;
}

// As sample_part, but only for the lanes that need it. In those where the part is far, or farther than `nearest`, its
// box stands in for it.
HWY_NOINLINE const Floats& sample_costly_part(const TapeEntry* part, const Query& query, LaneSet needing,
                                              const Floats* within, const Floats& nearest, bool alone, Floats& distance,
                                              Floats& own_step) {
  const BoxBound bound(*part->instruction);
  const float far = kFarFromBox * isomarch::smallest(part->instruction->box_high - part->instruction->box_low);
  const bool may_skip = !alone || part->instruction->has_safe_step;
  LaneSet lanes = may_skip ? 0 : needing;
  for (int i = 0; i < query.size; i += kLanes) store(kNothing, distance, i);
  for (const int i : vectors_in(may_skip ? needing : 0)) {
    const Float least = bound(load(query.position, i));
    const Float limit = within != nullptr ? min(max(load(*within, i), far), load(nearest, i)) : load(nearest, i);
    lanes |= lanes_of(least <= max(limit, 0.0f), i);
    store(select(load(needing, i), least, kNothing), distance, i);
  }
  lanes &= needing;
  if (lanes == 0) return distance;
  if (lanes == query.wanted && std::popcount(lanes) > query.size - kLanes)
    return sample_part(part, query, within, distance, own_step);

  const Subquery some(query, lanes);
  Floats their_within;
  Floats their_distance;
  Floats their_step;
  if (within != nullptr) some.take(*within, their_within);
  const Floats& step =
      sample_part(part, some.query(), within != nullptr ? &their_within : nullptr, their_distance, their_step);
  some.give(their_distance, distance);
  if (&step == &their_distance) return distance;
  for (int i = 0; i < query.size; i += kLanes) store(load(distance, i), own_step, i);
  some.give(step, own_step);
  return own_step;
}

}  // namespace

void evaluate(std::span<const TapeEntry> parts, const Query& query, FieldSample& out, const Floats* within) {
  const int size = query.size;
  const auto lower = [size](Floats& least, const Floats& values) HWY_ATTR {
    for (int i = 0; i < size; i += kLanes) store(min(load(least, i), load(values, i)), least, i);
  };
  const auto copy_distance_to_step = [&]() HWY_ATTR {
    for (int i = 0; i < size; i += kLanes) store(load(out.distance, i), out.step, i);
  };
  for (int i = 0; i < size; i += kLanes) store(kNothing, out.distance, i);
  out.unknown = out.rough = 0;
  // Rays are only marched near some part, so one that is nearly alone is hardly ever far.
  const bool alone = !parts.empty() && parts.size() <= parts.front().size + size_t{1};
  bool steps_differ = false;  // until they do, only the distance is kept
  for (const TapeEntry* part = parts.data(); part != parts.data() + parts.size(); part += part->size) {
    const Instruction& instruction = *part->instruction;
    const LaneSet lanes = lanes_needing(*part, query);
    if (lanes == 0) continue;
    const bool all_crossed = instruction.zero == Zero::crossed && (out.unknown | out.rough) == 0;
    const bool plain = is_plain_leaf(instruction);
    if (plain && all_crossed && !steps_differ) {
      lower_by_leaf(part, query, lanes, out.distance);
      continue;
    }
    Floats distance;
    Floats own_step;
    const Floats& step = plain ? sample_plain_part(part, query, lanes, distance)
                         : instruction.costly
                             ? sample_costly_part(part, query, lanes, within, out.distance, alone, distance, own_step)
                             : sample_part(part, query, within, distance, own_step);
    if (!all_crossed) {
      const bool first = part == parts.data();
      note_nearest(instruction.zero, first ? first_of_packet(size) : lanes_below(distance, out.distance, size), out);
    }
    if (&step != &distance && !std::exchange(steps_differ, true)) copy_distance_to_step();
    if (steps_differ) lower(out.step, step);
    lower(out.distance, distance);
  }
  if (!steps_differ) copy_distance_to_step();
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
