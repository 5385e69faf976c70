#include "field/evaluate/safe_step.lanes.h"

#include "field/evaluate/patch.lanes.h"
#include "field/evaluate/subquery.lanes.h"
#include "field/solids/solids.lanes.h"

ISOMARCH_LANES_BEGIN
namespace {

void divide_field(const TapeEntry* node, const Query& query, Floats& out) {
  Query plain = copy_of(query);
  plain.safe = false;
  evaluate_formula(node, plain, out);
  const float per_lipschitz = node->instruction->per_lipschitz;
  for (int i = 0; i < query.size; i += kLanes) store(load(out, i) * per_lipschitz, out, i);
}

// The surface lies where the child's field is between the least and the greatest displacement.
void step_to_shell(const Displace& displace, const TapeEntry* node, const Query& query, Floats& out) {
  Query local;
  to_local(*node->instruction, query, local);
  local.safe = false;
  evaluate_formula(node + 1, local, out);
  const auto outermost = static_cast<float>(displace.map->greatest_times(displace.amount));
  const auto innermost = static_cast<float>(-displace.map->greatest_times(-displace.amount));
  const float scale = node->instruction->scale * node[1].instruction->per_lipschitz;
  for (int i = 0; i < query.size; i += kLanes) {
    store((load(out, i) - clamp(load(out, i), innermost, outermost)) * scale, out, i);
  }
}

// A twist keeps its child within the cylinder that the child sweeps.
void raise_to_cylinder(const TapeEntry* node, const Query& query, Floats& out) {
  const Instruction& twist = *node->instruction;
  const auto radius = modifier_in<Twist>(twist)->swept_radius;
  const float scale = twist.scale * node[1].instruction->rise;
  for (int i = 0; i < query.size; i += kLanes) {
    const Float outside =
        (distance_from_y_axis(apply(twist.local_from_frame, load(query.position, i))) - radius) * scale;
    store(select(outside > 0.0f, max(load(out, i), outside), load(out, i)), out, i);
  }
}

}  // namespace

void find_safe_step(const TapeEntry* node, const Query& query, Floats& out) {
  const Instruction& instruction = *node->instruction;
  if (node->size == 1 && instruction.per_lipschitz == 1) return evaluate_formula(node, query, out);
  if (!instruction.has_safe_step) {
    divide_field(node, query, out);
  } else if (const auto* displace = modifier_in<Displace>(instruction)) {
    step_to_shell(*displace, node, query, out);
  } else if (modifier_in<Twist>(instruction) != nullptr) {
    divide_field(node, query, out);
    raise_to_cylinder(node, query, out);
  } else {
    evaluate_formula(node, query, out);
  }
  if (instruction.per_lipschitz == 1) return;
  const BoxBound bound(instruction);
  for (int i = 0; i < query.size; i += kLanes) store(bound.raise(load(out, i), load(query.position, i)), out, i);
}

ISOMARCH_LANES_END
