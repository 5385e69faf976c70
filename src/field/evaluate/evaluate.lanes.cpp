#include "field/evaluate/evaluate.lanes.h"

#include <algorithm>
#include <array>
#include <utility>

#include "field/evaluate/modifiers.lanes.h"
#include "field/evaluate/patch.lanes.h"
#include "field/evaluate/refine.lanes.h"
#include "field/operators/csg.lanes.h"
#include "field/primitives/primitives.lanes.h"
#include "field/query.lanes.h"

ISOMARCH_LANES_BEGIN
namespace {

using Evaluator = void (*)(const TapeEntry*, const Query&, Floats&);

#ifdef ISOMARCH_PRECISE
const Affine& map_of(const Instruction& node) { return *node.precise_map; }
#else
const FrameMap& map_of(const Instruction& node) { return node.local_from_frame; }

// A close-up's points are near the tape's origin and its distances are small, so floats hold both well. Only the
// coordinates in between, which are as large as the shape, need doubles.
HWY_NOINLINE void evaluate_precisely(const TapeEntry* node, const Query& query, Floats& out) {
  QueryOf<double> wide;
  wide.size = query.size;
  wide.wanted = query.wanted;
  wide.refined = query.refined;
  wide.ghosts = query.ghosts;
  for (int i = 0; i < query.size; i += kLanes) {
    std::copy_n(query.position.x.lane + i, kLanes, wide.position.x.lane + i);
    std::copy_n(query.position.y.lane + i, kLanes, wide.position.y.lane + i);
    std::copy_n(query.position.z.lane + i, kLanes, wide.position.z.lane + i);
    std::copy_n(query.width.lane + i, kLanes, wide.width.lane + i);
  }
  PacketOf<double> field;
  precise::evaluate_node(node, wide, field);
  for (int i = 0; i < query.size; i += kLanes) std::copy_n(field.lane + i, kLanes, out.lane + i);
}
#endif

void to_local(const Instruction& node, const Query& query, Query& local) {
  local.size = query.size;
  local.wanted = query.wanted;
  local.refined = query.refined;
  local.ghosts = query.ghosts;
  for (int i = 0; i < query.size; i += kLanes) {
    store(apply(map_of(node), load(query.position, i)), local.position, i);
    store(load(query.width, i) * (1 / node.scale), local.width, i);
  }
}

void scale_to_frame(const Instruction& node, const Query& query, Floats& out) {
  for (int i = 0; i < query.size; i += kLanes) store(load(out, i) * node.scale, out, i);
}

template <size_t Index>
void run_primitive(const TapeEntry* entry, const Query& query, Floats& out) {
  const Instruction& node = *entry->instruction;
  const auto& shape = *std::get_if<Index>(std::get_if<Primitive>(&node.form));
  if constexpr (requires(const Vec3& p) { distance(shape, p); }) {
    // Local copies tell the compiler that no store changes them, so they stay in registers.
    const auto map = map_of(node);
    const float scale = node.scale;
    const int size = query.size;
    if (node.only_moved) {
      for (int i = 0; i < size; i += kLanes) store(distance(shape, load(query.position, i) + map.offset), out, i);
    } else {
      for (int i = 0; i < size; i += kLanes)
        store(distance(shape, apply(map, load(query.position, i))) * scale, out, i);
    }
  } else {
    Query local;
    to_local(node, query, local);
    evaluate(shape, local, out);
    scale_to_frame(node, query, out);
  }
}

template <size_t Index>
void run_modifier(const TapeEntry* entry, const Query& query, Floats& out) {
  const Instruction& node = *entry->instruction;
  Query local;
  to_local(node, query, local);
  evaluate(*std::get_if<Index>(std::get_if<Modifier>(&node.form)), entry + 1, local, out);
  scale_to_frame(node, query, out);
}

// Refining is costly, and a cutter shapes the field only where it is nearer than the solid is deep. Elsewhere it gives
// kNothing.
void refine_cutter(const TapeEntry* cutter, const Query& query, const Floats& solid, float blend, Floats& out) {
  const Box& box = cutter->instruction->bounds.box;
  Query near = query;
  near.wanted = 0;
  for (const int i : vectors_in(query.wanted)) {
    const Float outside = distance_outside(load(query.position, i), box.low, box.high);
    near.wanted |= lanes_of((outside <= 0.0f) | (outside < blend - load(solid, i)), i) & query.wanted;
  }
  if (near.wanted != 0) evaluate_node(cutter, near, out);
  for (int i = 0; i < query.size; i += kLanes) store(select(load(near.wanted, i), load(out, i), kNothing), out, i);
}

void run_csg(const TapeEntry* entry, const Query& query, Floats& out) {
  const Csg& csg = *std::get_if<Csg>(&entry->instruction->form);
  const CsgFold fold(csg);
  const TapeEntry* const end = entry + entry->size;
  const TapeEntry* child = entry + 1;
  if (child == end) return fill(out, kNothing);
  evaluate_node(child, query, out);
  const int size = query.size;
  const float contact = query.ghosts != nullptr ? entry->instruction->contact : 0;
  for (child += child->size; child != end; child += child->size) {
    Floats next;
    if (query.refined && csg.kind == Csg::Kind::subtract && child->instruction->shortfall > 1) {
      refine_cutter(child, query, out, csg.smooth + csg.chamfer, next);
    } else {
      evaluate_node(child, query, next);
    }
    LaneSet cancelled = 0;
    for (int i = 0; i < size; i += kLanes) {
      if (contact > 0) {
        // In a close-up the whole of `contact` would span pixels, and take that much off every true edge.
        const Float within = kPrecise ? min(contact, 0.25f * load(query.width, i)) : contact;
        cancelled |= lanes_of(fold.cancels(load(out, i), load(next, i), within), i);
      }
      store(fold(load(out, i), load(next, i)), out, i);
    }
    if (cancelled != 0) report_ghosts(query, cancelled, fold.side_of_cancelled(), out);
  }
}

// Each returns null for a node whose formula is not compiled for these lanes.
template <size_t Index>
constexpr Evaluator primitive_evaluator() {
  using Kind = std::variant_alternative_t<Index, Primitive>;
  if constexpr (!kPrecise || kHasPreciseFormula<Kind>) return &run_primitive<Index>;
  return nullptr;
}

template <size_t Index>
constexpr Evaluator modifier_evaluator() {
  using Kind = std::variant_alternative_t<Index, Modifier>;
  if constexpr (!kPrecise || kHasPreciseFormula<Kind>) return &run_modifier<Index>;
  return nullptr;
}

template <size_t... P, size_t... M>
constexpr std::array<Evaluator, kOpcodes> make_evaluators(std::index_sequence<P...> /*primitives*/,
                                                          std::index_sequence<M...> /*modifiers*/) {
  return {primitive_evaluator<P>()..., &run_csg, modifier_evaluator<M>()...};
}

constexpr auto kEvaluators = make_evaluators(std::make_index_sequence<std::variant_size_v<Primitive>>(),
                                             std::make_index_sequence<std::variant_size_v<Modifier>>());

// Outside a box that holds the solid, the distance to the box is a lower bound too. This raises the field to it.
HWY_INLINE Float raised_to_box(Float field, const Vec3& p, const vec3& low, const vec3& high, float scale) {
  const Float outside = distance_outside(p, low, high) * scale;
  return select(outside > 0.0f, max(field, outside), field);
}

void apply_fence(const Instruction& node, const Query& query, Floats& out) {
  for (int i = 0; i < query.size; i += kLanes) {
    const Vec3 p = apply(map_of(node), load(query.position, i));
    store(raised_to_box(load(out, i), p, node.fence_low, node.fence_high, node.scale), out, i);
  }
}

// The step and the distance of a part whose field is not a plain distance: its Lipschitz bound or its shortfall is
// above 1. `distance` comes in as the field.
void sample_loose_part(const TapeEntry* entry, const Query& query, const Floats* within, Floats& distance,
                       Floats& step) {
  const Instruction& part = *entry->instruction;
  const Bounds& bounds = part.bounds;
  LaneSet near = 0;
  for (int i = 0; i < query.size; i += kLanes) {
    store(raised_to_box(load(distance, i) * static_cast<float>(1 / bounds.lipschitz), load(query.position, i),
                        bounds.box.low, bounds.box.high, static_cast<float>(bounds.rise)),
          step, i);
    near |= within != nullptr ? lanes_of(abs(load(step, i)) < load(*within, i), i) : whole_vector(i);
  }
  near &= part.shortfall > 1 ? query.wanted : 0;
  if (near == 0) return;
  // Refine only the vectors that hold a near lane, packed together.
  const bool warped = can_refine(entry);
  Floats estimates;
  if (warped) {
    Query packed;
    packed.size = 0;
    packed.wanted = 0;
    packed.refined = true;
    for (const int i : vectors_in(near)) {
      store(load(query.position, i), packed.position, packed.size);
      store(load(query.width, i), packed.width, packed.size);
      packed.wanted |= (near & whole_vector(i)) >> i << packed.size;
      packed.size += kLanes;
    }
    evaluate_node(entry, packed, estimates);
  }
  int slot = 0;
  for (const int i : vectors_in(near)) {
    // Blending or offsetting refined estimates gives a slightly different surface from the node's own. The estimate
    // therefore takes the field's sign and is clamped to the range that the bounds allow, so both are 0 together.
    const Float value = load(distance, i);
    const Float least = load(step, i);
    const Float most = max(abs(value * part.shortfall), abs(least));
    const Float estimate = warped ? load(estimates, slot) : value;
    slot += kLanes;
    const Float size = clamp(estimate * copysign(1.0f, value), abs(least), most);
    store(select(load(near, i), copysign(size, value), value), distance, i);
  }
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

void note_nearest(Zero zero, const Floats& distance, int size, FieldSample& out) {
  LaneSet nearest = 0;
  for (int i = 0; i < size; i += kLanes) nearest |= lanes_of(load(distance, i) < load(out.distance, i), i);
  out.unknown = (out.unknown & ~nearest) | (zero == Zero::unknown ? nearest : 0);
  out.rough = (out.rough & ~nearest) | (zero == Zero::rough ? nearest : 0);
}

}  // namespace

void evaluate_node(const TapeEntry* node, const Query& query, Floats& out) {
  const Instruction& instruction = *node->instruction;
#ifndef ISOMARCH_PRECISE
  if (instruction.precise_map != nullptr) return evaluate_precisely(node, query, out);
#endif
  kEvaluators[instruction.opcode](node, query, out);
  if (instruction.fenced) apply_fence(instruction, query, out);
}

void evaluate(std::span<const TapeEntry> parts, const Query& query, FieldSample& out, const Floats* within) {
  const int size = query.size;
  for (int i = 0; i < size; i += kLanes) {
    store(kNothing, out.distance, i);
    store(kNothing, out.step, i);
  }
  out.unknown = out.rough = 0;
  for (const TapeEntry* part = parts.data(); part != parts.data() + parts.size(); part += part->size) {
    const Instruction& instruction = *part->instruction;
    if (query.ghosts != nullptr) *query.ghosts = {};
    Floats distance;
    evaluate_node(part, query, distance);
    const bool loose = instruction.shortfall > 1 || instruction.bounds.lipschitz > 1;
    const bool haunted = query.ghosts != nullptr && (query.ghosts->lanes & query.wanted) != 0;
    Floats own_step;
    if (loose) sample_loose_part(part, query, within, distance, own_step);
    if (haunted && !loose) own_step = distance;
    if (haunted) remove_ghosts(part, query, distance, own_step);
    if (instruction.zero != Zero::crossed || (out.unknown | out.rough) != 0) {
      note_nearest(instruction.zero, distance, size, out);
    }
    const Floats& step = loose || haunted ? own_step : distance;
    for (int i = 0; i < size; i += kLanes) {
      store(min(load(out.distance, i), load(distance, i)), out.distance, i);
      store(min(load(out.step, i), load(step, i)), out.step, i);
    }
  }
}

void evaluate_field(std::span<const TapeEntry> parts, const Query& query, Floats& out) {
  if (parts.empty()) return fill(out, kNothing);
  evaluate_node(parts.data(), query, out);
  for (size_t at = parts.front().size; at < parts.size(); at += parts[at].size) {
    Floats field;
    evaluate_node(&parts[at], query, field);
    for (int i = 0; i < query.size; i += kLanes) store(min(load(out, i), load(field, i)), out, i);
  }
}

ISOMARCH_LANES_END
