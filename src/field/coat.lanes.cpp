#include "field/coat.lanes.h"

#include <vector>

#include "field/evaluate.lanes.h"
#include "field/join.lanes.h"
#include "field/modifiers.lanes.h"
#include "field/primitives.lanes.h"

ISOMARCH_LANES_BEGIN
namespace {

// Surfaces that are this share of a pixel apart lie in one place. The later one shows there, whatever the rounding.
constexpr float kCoincident = 0.01f;

struct InwardCarrier {
  const Step* child;
  Patch& patch;
  template <typename Kind>
  void operator()(const Kind& modifier) const {
    if constexpr (requires { carry_inward(modifier, child, patch); }) carry_inward(modifier, child, patch);
  }
};

// Finishes a coat with what only the primitive knows.
struct LeafCoater {
  const Patch& local;
  const Coat& coat;
  CoatReceiver& receiver;

  template <typename Kind>
  void operator()(const Kind& shape) const {
    const Query query{local.position, local.width, kPacketSize, coat.lanes};
    Floats values;
    if constexpr (kHasOrbit<Kind>) {
      find_orbit(shape, query, values);
      receiver.receive({coat.material, coat.lanes, coat.weight, coat.object, values});
    } else if constexpr (requires { shape.paints(); }) {
      choose_materials(shape, query, values);
      split_by_material(values);
    }
  }

  void split_by_material(const Floats& materials) const {
    for (LaneSet rest = coat.lanes; rest != 0;) {
      const float chosen = materials[std::countr_zero(rest)];
      LaneSet lanes = 0;
      for (const int i : vectors_in(rest)) lanes |= lanes_of(load(materials, i) == chosen, i) & rest;
      const bool own = chosen != kInheritedMaterial;
      receiver.receive(
          {own ? static_cast<int>(chosen) : coat.material, lanes, coat.weight, own ? local : coat.object, coat.orbit});
      rest &= ~lanes;
    }
  }
};

void descend(const Step* node, const Patch& patch, const Coat& inherited, CoatReceiver& receiver);

// The fold runs forward for each child's share against those before it, and the weight is handed out backward.
void descend_join(const Step* node, const Patch& patch, const Coat& coat, CoatReceiver& receiver) {
  struct Claim {
    const Step* child;
    Floats share;
  };
  const Join& join = std::get<Join>(node->instruction->form);
  const Fold fold(join);
  const Query query{patch.position, patch.width, kPacketSize, coat.lanes};
  std::vector<Claim> claims(1, {node + 1});
  fill(claims[0].share, 1);
  Floats so_far;
  evaluate_node(node + 1, query, so_far);
  for (const Step* child = node + 1 + node[1].size; child != node + node->size; child += child->size) {
    Claim claim{child};
    Floats field;
    evaluate_node(child, query, field);
    LaneSet claimed = 0;
    for (int i = 0; i < kPacketSize; i += kLanes) {
      const Float share = fold.share(load(so_far, i), load(field, i), kCoincident * load(patch.width, i));
      store(share, claim.share, i);
      claimed |= lanes_of(share > 0.0f, i);
      store(fold(load(so_far, i), load(field, i)), so_far, i);
    }
    if ((claimed & coat.lanes) == 0) continue;
    if (!child->instruction->bare) {
      claims.push_back(claim);
    } else if (join.kind == Join::Kind::subtract && claims.size() > 1) {
      // It lays the solid bare, and not the faces that earlier cutters have painted.
      claims.push_back({node + 1, claim.share});
    }
  }

  Floats rest = coat.weight;
  for (auto claim = claims.rbegin(); claim != claims.rend(); ++claim) {
    Floats weight;
    LaneSet lanes = 0;
    for (int i = 0; i < kPacketSize; i += kLanes) {
      const Float taken = load(rest, i) * load(claim->share, i);
      store(taken, weight, i);
      store(load(rest, i) - taken, rest, i);
      lanes |= lanes_of(taken > 0.0f, i);
    }
    lanes &= coat.lanes;
    if (lanes != 0) descend(claim->child, patch, {coat.material, lanes, weight, coat.object, coat.orbit}, receiver);
  }
}

void descend(const Step* node, const Patch& patch, const Coat& inherited, CoatReceiver& receiver) {
  const Instruction& instruction = *node->instruction;
  const bool carries = instruction.material != kInheritedMaterial;
  Patch object;
  if (carries) map_patch(instruction.object_from_frame, patch, object);
  const Coat coat{carries ? instruction.material : inherited.material, inherited.lanes, inherited.weight,
                  carries ? object : inherited.object, inherited.orbit};
  if (!instruction.varied && !instruction.has_orbit) return receiver.receive(coat);
  if (instruction.opcode == kJoinOpcode) return descend_join(node, patch, coat, receiver);

  Patch inner;
  map_patch(instruction.local_from_frame, patch, inner);
  if (const auto* primitive = std::get_if<Primitive>(&instruction.form)) {
    return std::visit(LeafCoater{inner, coat, receiver}, *primitive);
  }
  std::visit(InwardCarrier{node + 1, inner}, std::get<Modifier>(instruction.form));
  descend(node + 1, inner, coat, receiver);
}

}  // namespace

void find_owners(std::span<const Step> parts, const Points& position, const Floats& width, LaneSet lanes, Owners& out) {
  out.count = 0;
  if (parts.empty()) return;
  out.owner[out.count++] = {parts.data(), lanes};
  if (static_cast<size_t>(parts.front().size) == parts.size()) return;

  const Query query{position, width, kPacketSize, lanes};
  Floats nearest;
  fill(nearest, kInfinity);
  for (size_t at = 0; at < parts.size(); at += parts[at].size) {
    Reading reading;
    evaluate(parts.subspan(at, parts[at].size), query, reading);
    LaneSet won = 0;
    for (const int i : vectors_in(lanes)) {
      won |= lanes_of(load(reading.distance, i) < fma(load(width, i), kCoincident, load(nearest, i)), i);
      store(min(load(reading.distance, i), load(nearest, i)), nearest, i);
    }
    won &= lanes;
    if (won == 0) continue;
    int kept = 0;
    for (const Owners::Owner& owner : out) {
      if ((owner.lanes & ~won) != 0) out.owner[kept++] = {owner.part, owner.lanes & ~won};
    }
    out.owner[kept] = {&parts[at], won};
    out.count = kept + 1;
  }
}

void find_coats(const Owners& owners, const Patch& patch, CoatReceiver& receiver) {
  Floats whole;
  Floats no_orbit;
  fill(whole, 1);
  fill(no_orbit, 0);
  for (const Owners::Owner& owner : owners) {
    descend(owner.part, patch, {0, owner.lanes, whole, patch, no_orbit}, receiver);
  }
}

ISOMARCH_LANES_END
