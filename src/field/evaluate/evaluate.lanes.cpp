#include "field/evaluate/evaluate.lanes.h"

#include <array>
#include <utility>

#include "field/evaluate/modifiers.lanes.h"
#include "field/evaluate/patch.lanes.h"
#include "field/operators/csg.lanes.h"
#include "field/primitives/primitives.lanes.h"

ISOMARCH_LANES_BEGIN
namespace {

using Evaluator = void (*)(const TapeEntry*, const Query&, Floats&);

void to_local(const Instruction& node, const Query& query, Query& local) {
  local.size = query.size;
  local.wanted = query.wanted;
  local.refined = query.refined;
  for (int i = 0; i < query.size; i += kLanes) {
    store(apply(node.local_from_frame, load(query.position, i)), local.position, i);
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
    const FrameMap map = node.local_from_frame;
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

void run_csg(const TapeEntry* entry, const Query& query, Floats& out) {
  const CsgFold fold(*std::get_if<Csg>(&entry->instruction->form));
  const TapeEntry* const end = entry + entry->size;
  const TapeEntry* child = entry + 1;
  if (child == end) return fill(out, kNothing);
  evaluate_node(child, query, out);
  const int size = query.size;
  for (child += child->size; child != end; child += child->size) {
    Floats next;
    evaluate_node(child, query, next);
    for (int i = 0; i < size; i += kLanes) store(fold(load(out, i), load(next, i)), out, i);
  }
}

template <size_t... P, size_t... M>
constexpr std::array<Evaluator, kOpcodes> make_evaluators(std::index_sequence<P...> /*primitives*/,
                                                          std::index_sequence<M...> /*modifiers*/) {
  return {&run_primitive<P>..., &run_csg, &run_modifier<M>...};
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
    const Vec3 p = apply(node.local_from_frame, load(query.position, i));
    store(raised_to_box(load(out, i), p, node.fence_low, node.fence_high, node.scale), out, i);
  }
}

// Adds to the union a part whose field is not a plain distance: its Lipschitz bound or its shortfall is above 1.
void add_loose_part(const TapeEntry* entry, const Query& query, const Floats& field, const Floats* within,
                    FieldSample& out) {
  const Instruction& part = *entry->instruction;
  const Bounds& bounds = part.bounds;
  Floats safe;
  LaneSet near = 0;
  for (int i = 0; i < query.size; i += kLanes) {
    store(raised_to_box(load(field, i) * static_cast<float>(1 / bounds.lipschitz), load(query.position, i),
                        bounds.box.low, bounds.box.high, static_cast<float>(bounds.rise)),
          safe, i);
    near |= within != nullptr ? lanes_of(abs(load(safe, i)) < load(*within, i), i) : whole_vector(i);
  }
  near &= part.shortfall > 1 ? query.wanted : 0;
  Floats estimate;
  if (near != 0) evaluate_node(entry, {query.position, query.width, query.size, near, true}, estimate);
  for (int i = 0; i < query.size; i += kLanes) {
    const Float value = load(field, i);
    Float distance = value;
    // Blending or offsetting refined estimates gives a slightly different surface from the node's own. The estimate
    // therefore takes the field's sign and is clamped to the range that the bounds allow, so both are 0 together.
    if (near != 0) {
      const Float least = load(safe, i);
      const Float most = max(abs(value * part.shortfall), abs(least));
      const Float size = clamp(load(estimate, i) * copysign(1.0f, value), abs(least), most);
      distance = select(load(near, i), copysign(size, value), value);
    }
    store(min(load(out.distance, i), distance), out.distance, i);
    store(min(load(out.step, i), load(safe, i)), out.step, i);
  }
}

}  // namespace

void evaluate_node(const TapeEntry* node, const Query& query, Floats& out) {
  const Instruction& instruction = *node->instruction;
  kEvaluators[instruction.opcode](node, query, out);
  if (instruction.fenced) apply_fence(instruction, query, out);
}

void evaluate(std::span<const TapeEntry> parts, const Query& query, FieldSample& out, const Floats* within) {
  const int size = query.size;
  for (int i = 0; i < size; i += kLanes) {
    store(kNothing, out.distance, i);
    store(kNothing, out.step, i);
  }
  for (const TapeEntry* part = parts.data(); part != parts.data() + parts.size(); part += part->size) {
    Floats field;
    evaluate_node(part, query, field);
    if (part->instruction->shortfall > 1 || part->instruction->bounds.lipschitz > 1) {
      add_loose_part(part, query, field, within, out);
      continue;
    }
    for (int i = 0; i < size; i += kLanes) {
      store(min(load(out.distance, i), load(field, i)), out.distance, i);
      store(min(load(out.step, i), load(field, i)), out.step, i);
    }
  }
}

ISOMARCH_LANES_END
