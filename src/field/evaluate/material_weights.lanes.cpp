#include "field/evaluate/material_weights.lanes.h"

#include <vector>

#include "field/evaluate/evaluate.lanes.h"
#include "field/evaluate/modifiers.lanes.h"
#include "field/operators/csg.lanes.h"
#include "field/primitives/primitives.lanes.h"

ISOMARCH_LANES_BEGIN
namespace {

// Surfaces closer together than this fraction of a pixel count as coincident. The later one in the scene is shown
// there, so that rounding does not decide.
constexpr float kCoincident = 0.01f;
// They must also be within this share of their coordinates, so that a thin wall hides what lies right behind it.
constexpr float kTieRounding = 4e-6f;

struct InwardCarrier {
  const TapeEntry* child;
  Patch& patch;
  template <typename Kind>
  void operator()(const Kind& modifier) const {
    if constexpr (requires { carry_inward(modifier, child, patch); }) carry_inward(modifier, child, patch);
  }
};

// Completes a MaterialWeight with what only the primitive knows: its orbit trap, or the materials that it picks itself.
struct LeafMaterials {
  const Patch& local;
  const MaterialWeight& weighted;
  MaterialWeightReceiver& receiver;

  template <typename Kind>
  void operator()(const Kind& shape) const {
    const Query query{local.position, local.width, kPacketSize, weighted.lanes};
    Floats values;
    if constexpr (kHasOrbit<Kind>) {
      find_orbit(shape, query, values);
      receiver.receive({weighted.material, weighted.lanes, weighted.weight, weighted.object, values});
    } else if constexpr (requires { shape.paints(); }) {
      choose_materials(shape, query, values);
      split_by_material(values);
    }
  }

  void split_by_material(const Floats& materials) const {
    for (LaneSet rest = weighted.lanes; rest != 0;) {
      const float chosen = materials[std::countr_zero(rest)];
      LaneSet lanes = 0;
      for (const int i : vectors_in(rest)) lanes |= lanes_of(load(materials, i) == chosen, i) & rest;
      const bool own = chosen != kInheritedMaterial;
      receiver.receive({own ? static_cast<int>(chosen) : weighted.material, lanes, weighted.weight,
                        own ? local : weighted.object, weighted.orbit});
      rest &= ~lanes;
    }
  }
};

void descend(const TapeEntry* node, const Patch& patch, const MaterialWeight& inherited,
             MaterialWeightReceiver& receiver);

// Divides the weight among the children of a CSG operation. A forward pass finds each child's share against the
// combination of those before it. A backward pass then gives each child that share of the weight that is still left.
void descend_csg(const TapeEntry* node, const Patch& patch, const MaterialWeight& weighted,
                 MaterialWeightReceiver& receiver) {
  struct Claim {
    const TapeEntry* child;
    Floats share;
  };
  const Csg& csg = std::get<Csg>(node->instruction->form);
  const CsgFold fold(csg);
  const Query query{patch.position, patch.width, kPacketSize, weighted.lanes};
  const float widest_tie = node->instruction->contact > 0 ? 4 * node->instruction->contact : kInfinity;
  std::vector<Claim> claims(1, {node + 1});
  fill(claims[0].share, 1);
  Floats so_far;
  evaluate_node(node + 1, query, so_far);
  for (const TapeEntry* child = node + 1 + node[1].size; child != node + node->size; child += child->size) {
    Claim claim{child};
    Floats field;
    evaluate_node(child, query, field);
    LaneSet claimed = 0;
    for (int i = 0; i < kPacketSize; i += kLanes) {
      const Float share =
          fold.share(load(so_far, i), load(field, i), min(kCoincident * load(patch.width, i), widest_tie));
      store(share, claim.share, i);
      claimed |= lanes_of(share > 0.0f, i);
      store(fold(load(so_far, i), load(field, i)), so_far, i);
    }
    if ((claimed & weighted.lanes) == 0) continue;
    if (!child->instruction->bare) {
      claims.push_back(claim);
    } else if (csg.kind == Csg::Kind::subtract && claims.size() > 1) {
      // A cutter with no material exposes that of the first child, and not that of the earlier cutters.
      claims.push_back({node + 1, claim.share});
    }
  }

  Floats rest = weighted.weight;
  for (auto claim = claims.rbegin(); claim != claims.rend(); ++claim) {
    Floats weight;
    LaneSet lanes = 0;
    for (int i = 0; i < kPacketSize; i += kLanes) {
      const Float taken = load(rest, i) * load(claim->share, i);
      store(taken, weight, i);
      store(load(rest, i) - taken, rest, i);
      lanes |= lanes_of(taken > 0.0f, i);
    }
    lanes &= weighted.lanes;
    if (lanes != 0)
      descend(claim->child, patch, {weighted.material, lanes, weight, weighted.object, weighted.orbit}, receiver);
  }
}

void descend(const TapeEntry* node, const Patch& patch, const MaterialWeight& inherited,
             MaterialWeightReceiver& receiver) {
  const Instruction& instruction = *node->instruction;
  const bool carries = instruction.material != kInheritedMaterial;
  Patch object;
  const bool maps = carries && receiver.needs_patch(instruction.material);
  if (maps) map_patch(instruction.object_from_frame, patch, object);
  const MaterialWeight weighted{carries ? instruction.material : inherited.material, inherited.lanes, inherited.weight,
                                maps ? object : inherited.object, inherited.orbit};
  if (!instruction.varied && !instruction.has_orbit) return receiver.receive(weighted);
  if (instruction.opcode == kCsgOpcode) return descend_csg(node, patch, weighted, receiver);

  Patch inner;
  map_patch(instruction.local_from_frame, patch, inner);
  if (const auto* primitive = std::get_if<Primitive>(&instruction.form)) {
    return std::visit(LeafMaterials{inner, weighted, receiver}, *primitive);
  }
  std::visit(InwardCarrier{node + 1, inner}, std::get<Modifier>(instruction.form));
  descend(node + 1, inner, weighted, receiver);
}

}  // namespace

void find_owners(std::span<const TapeEntry> parts, const Points& position, const Floats& width, LaneSet lanes,
                 Owners& out) {
  out.count = 0;
  LaneSet claimed = 0;
  LaneSet contested = 0;
  for (size_t at = 0; at < parts.size(); at += parts[at].size) {
    contested |= claimed & parts[at].lanes;
    claimed |= parts[at].lanes;
  }
  out.alone = lanes & claimed & ~contested;
  if (parts.empty()) return;
  out.owner[out.count++] = {parts.data(), lanes};
  if (static_cast<size_t>(parts.front().size) == parts.size()) return;

  Query query{position, width, kPacketSize};
  Floats nearest;
  fill(nearest, kInfinity);
  float magnitude = 0;
  for (size_t at = 0; at < parts.size(); at += parts[at].size) {
    query.wanted = lanes & parts[at].lanes & contested;
    FieldSample sample;
    if (query.wanted != 0) evaluate(parts.subspan(at, parts[at].size), query, sample);
    LaneSet won = 0;
    magnitude = std::max(magnitude, parts[at].instruction->magnitude);
    for (const int i : vectors_in(query.wanted)) {
      const Float rounding = kTieRounding * max(largest(abs(load(position, i))), magnitude);
      won |= lanes_of(load(sample.distance, i) <= load(nearest, i) + min(kCoincident * load(width, i), rounding), i);
      store(min(select(load(query.wanted, i), load(sample.distance, i), kInfinity), load(nearest, i)), nearest, i);
    }
    won = (won & query.wanted) | (parts[at].lanes & out.alone);
    if (won == 0) continue;
    int kept = 0;
    for (const Owners::Owner& owner : out) {
      if ((owner.lanes & ~won) != 0) out.owner[kept++] = {owner.part, owner.lanes & ~won};
    }
    out.owner[kept] = {&parts[at], won};
    out.count = kept + 1;
  }
}

void find_material_weights(const Owners& owners, const Patch& patch, MaterialWeightReceiver& receiver) {
  Floats whole;
  Floats no_orbit;
  fill(whole, 1);
  fill(no_orbit, 0);
  for (const Owners::Owner& owner : owners) {
    descend(owner.part, patch, {0, owner.lanes, whole, patch, no_orbit}, receiver);
  }
}

ISOMARCH_LANES_END
