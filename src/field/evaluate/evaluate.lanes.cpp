#include "field/evaluate/evaluate.lanes.h"

#include <algorithm>
#include <array>
#include <utility>

#include "field/evaluate/fillet.lanes.h"
#include "field/evaluate/modifiers.lanes.h"
#include "field/evaluate/patch.lanes.h"
#include "field/evaluate/safe_step.lanes.h"
#include "field/evaluate/subquery.lanes.h"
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

void scale_to_frame(const Instruction& node, const Query& query, Floats& out) {
  if (node.scale == 1) return;
  for (int i = 0; i < query.size; i += kLanes) store(load(out, i) * node.scale, out, i);
}

template <size_t Index>
void run_primitive(const TapeEntry* entry, const Query& query, Floats& out) {
  const Instruction& node = *entry->instruction;
  const auto& written = *std::get_if<Index>(std::get_if<Primitive>(&node.form));
  if constexpr (requires(const Vec3& p) { distance(written, p); }) {
    // Local copies tell the compiler that no store changes them, so they stay in registers.
    const auto shape = written;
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
    evaluate(written, local, out);
    scale_to_frame(node, query, out);
  }
}

template <size_t Index>
void lower_by_primitive(const TapeEntry* entry, const Query& query, LaneSet lanes, Floats& least) {
  using Kind = std::variant_alternative_t<Index, Primitive>;
  if constexpr (requires(const Kind& shape, const Vec3& p) { distance(shape, p); }) {
    const Instruction& node = *entry->instruction;
    const Points& position = query.position;
    const Kind shape = *std::get_if<Index>(std::get_if<Primitive>(&node.form));
    const auto map = map_of(node);
    const float scale = node.scale;
    const bool only_moved = node.only_moved;
    for (const int i : vectors_in(lanes)) {
      const Vec3 p = only_moved ? load(position, i) + map.offset : apply(map, load(position, i));
      store(min(load(least, i), select(load(lanes, i), distance(shape, p) * scale, kNothing)), least, i);
    }
  } else {
    Floats field;
    evaluate_node(entry, query, field);
    for (const int i : vectors_in(lanes)) {
      store(min(load(least, i), select(load(lanes, i), load(field, i), kNothing)), least, i);
    }
  }
}

template <size_t... P>
constexpr auto make_lowerers(std::index_sequence<P...> /*primitives*/) {
  return std::array{&lower_by_primitive<P>...};
}

constexpr auto kLowerers = make_lowerers(std::make_index_sequence<std::variant_size_v<Primitive>>());

template <size_t Index>
void run_modifier(const TapeEntry* entry, const Query& query, Floats& out) {
  const Instruction& node = *entry->instruction;
  Query local;
  to_local(node, query, local);
  evaluate(*std::get_if<Index>(std::get_if<Modifier>(&node.form)), entry + 1, local, out);
  scale_to_frame(node, query, out);
}

// Evaluates a costly child of a union or a subtraction where it can change the result so far, and gives kNothing
// elsewhere. A solid does so only where it is about as near as the others, and a cutter where it is nearer than the
// solid is deep. With a `contact`, it is also evaluated where it could make a ghost. Returns whether any lane was.
bool evaluate_rival(const TapeEntry* child, const Csg& csg, float contact, const Query& query, const Floats& so_far,
                    Floats& out) {
  const BoxBound bound(*child->instruction);
  const float side = csg.kind == Csg::Kind::unite ? 1 : -1;
  const float blend = csg.smooth + csg.chamfer + contact;
  LaneSet lanes = 0;
  for (const int i : vectors_in(query.wanted)) {
    const Float field = load(so_far, i);
    const Float limit = contact > 0 ? abs(field) + blend : max(fma(field, side, blend), 0.0f);
    lanes |= lanes_of(bound(load(query.position, i)) <= limit, i) & query.wanted;
  }
  if (lanes == 0) return false;
  evaluate_lanes(child, query, lanes, out);
  for (int i = 0; i < query.size; i += kLanes) store(select(load(lanes, i), load(out, i), kNothing), out, i);
  return true;
}

// Folds one more child into an operation that has no blend. Only such a one has a `contact`.
HWY_INLINE void fold_plainly(const CsgFold& fold, float contact, const Query& query, const Floats& next, Floats& out) {
  const int size = query.size;
  LaneSet cancelled = 0;
  for (int i = 0; i < size; i += kLanes) {
    const Float so_far = load(out, i);
    const Float child = load(next, i);
    if (contact > 0) cancelled |= lanes_of(fold.cancels(so_far, child, contact, load(query.width, i)), i);
    store(fold.plainly(so_far, child), out, i);
  }
  if (cancelled != 0) report_ghosts(query, cancelled, fold.side_of_cancelled(), out);
}

void run_csg(const TapeEntry* entry, const Query& query, Floats& out) {
  const Csg& csg = *std::get_if<Csg>(&entry->instruction->form);
  const CsgFold fold(csg);
  const TapeEntry* const end = entry + entry->size;
  const TapeEntry* child = entry + 1;
  if (child == end) return fill(out, kNothing);
  if (csg.fillet > 0) return evaluate_filleted(entry, query, out);
  evaluate_node(child, query, out);
  const int size = query.size;
  const float contact = query.ghosts != nullptr ? entry->instruction->contact : 0;
  for (child += child->size; child != end; child += child->size) {
    if ((child->lanes & query.rays) == 0 && !csg.needs(1)) continue;
    Floats next;
    if (!child->instruction->costly || csg.needs(1) || csg.is_whole()) {
      evaluate_node(child, query, next);
    } else if (!evaluate_rival(child, csg, contact, query, out, next)) {
      continue;
    }
    if (fold.is_plain()) {
      fold_plainly(fold, contact, query, next, out);
      continue;
    }
    if (query.safe) {
      for (int i = 0; i < size; i += kLanes) store(fold.safely(load(out, i), load(next, i)), out, i);
      continue;
    }
    for (int i = 0; i < size; i += kLanes) store(fold(load(out, i), load(next, i)), out, i);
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
void apply_fence(const Instruction& node, const Query& query, Floats& out) {
  const BoxBound fence(node.fence_low, node.fence_high, node.scale);
  for (int i = 0; i < query.size; i += kLanes) {
    store(fence.raise(load(out, i), apply(map_of(node), load(query.position, i))), out, i);
  }
}

}  // namespace

void to_local(const Instruction& node, const Query& query, Query& local) {
  local.size = query.size;
  local.wanted = query.wanted;
  local.refined = query.refined;
  local.ghosts = query.ghosts;
  local.safe = query.safe;
  local.rays = query.rays;
  // Local copies tell the compiler that no store changes them, so they stay in registers.
  const auto map = map_of(node);
  const float per_scale = 1 / node.scale;
  const bool only_moved = node.only_moved;
  for (int i = 0, size = query.size; i < size; i += kLanes) {
    const Vec3 p = load(query.position, i);
    store(only_moved ? p + map.offset : apply(map, p), local.position, i);
    store(load(query.width, i) * per_scale, local.width, i);
  }
}

void lower_by_leaf(const TapeEntry* node, const Query& query, LaneSet lanes, Floats& least) {
  kLowerers[node->instruction->opcode](node, query, lanes, least);
}

void evaluate_formula(const TapeEntry* node, const Query& query, Floats& out) {
  const Instruction& instruction = *node->instruction;
#ifndef ISOMARCH_PRECISE
  if (instruction.precise_map != nullptr) return evaluate_precisely(node, query, out);
#endif
  kEvaluators[instruction.opcode](node, query, out);
  if (instruction.fenced) apply_fence(instruction, query, out);
}

void evaluate_node(const TapeEntry* node, const Query& query, Floats& out) {
#ifndef ISOMARCH_PRECISE
  if (query.safe) return find_safe_step(node, query, out);
#endif
  evaluate_formula(node, query, out);
}

void evaluate_lanes(const TapeEntry* node, const Query& query, LaneSet lanes, Floats& out) {
  if (!node->instruction->costly || lanes == first_of_packet(query.size)) return evaluate_node(node, query, out);
  const Subquery some(query, lanes);
  Floats field;
  evaluate_node(node, some.query(), field);
  for (int i = 0; i < query.size; i += kLanes) store(kNothing, out, i);
  some.give(field, out);
  some.give_ghosts();
}

ISOMARCH_LANES_END
