#include "render/transport/interface.lanes.h"

#include "field/evaluate/evaluate.lanes.h"

ISOMARCH_LANES_BEGIN
namespace {

// In the lanes that are on glass.
void read_substance(const Subsets& subsets, const Surface& surface, const MaterialParameters& material,
                    Substance& out) {
  for (const Owners::Owner& owner : surface.owners) {
    const LaneSet lanes = owner.lanes & material.glass;
    const auto part = static_cast<float>(subsets.number_of(*owner.part));
    for (const int i : vectors_in(lanes)) {
      const Mask mine = load(lanes, i);
      store(select(mine, part, load(out.part, i)), out.part, i);
      store(select(mine, clamp(load(material.gloss.ior, i), 0.1f, 10.0f), load(out.ior, i)), out.ior, i);
      store(select(mine, load(material.color, i), load(out.color, i)), out.color, i);
      store(select(mine, load(material.gloss.absorption, i), load(out.absorption, i)), out.absorption, i);
    }
  }
}

// Finds the last of the tape's parts that holds the point just beyond each hit.
void find_glass_beyond(Workspace& work, const Surface& from, LaneSet lanes, Substance& out) {
  Query query{.width = from.patch.width, .size = kPacketSize, .wanted = lanes};
  for (int i = 0; i < kPacketSize; i += kLanes) {
    store(fma(load(from.patch.normal, i), -load(from.departure.depth, i), load(from.patch.position, i)), query.position,
          i);
  }
  const PrunedTape parts = work.pruner.prune(query.position, query.width, lanes);
  for (size_t at = 0; at < parts.size(); at += parts[at].size) {
    Floats field;
    evaluate_node(&parts[at], query, field);
    LaneSet within = 0;
    for (const int i : vectors_in(lanes)) within |= lanes_of(load(field, i) < 0.0f, i) & lanes;
    if (within == 0) continue;
    Surface surface = from;
    surface.owners.owner[0] = {&parts[at], within};
    surface.owners.count = 1;
    MaterialParameters material;
    find_material_parameters(work.view, surface, material);
    read_substance(work.scene.subsets, surface, material, out);
  }
}

}  // namespace

void resolve_interfaces(Workspaces& spaces, const Tape* earlier, Interaction& at) {
  MaterialParameters& material = at.material;
  const LaneSet leaving = material.glass & at.surface.inside;
  Substance own;
  for (int i = 0; i < kPacketSize; i += kLanes) {
    own.make_air(i);
    at.beyond.make_air(i);
  }
  read_substance(spaces.scene.subsets, at.surface, material, own);
  if (earlier != nullptr && leaving != 0) find_glass_beyond(spaces.of(earlier), at.surface, leaving, at.beyond);

  for (const int i : vectors_in(material.glass)) {
    const Mask leaves = load(leaving, i);
    const Mask enters = load(material.glass & ~leaving, i);
    // A ray that has come through this glass keeps the absorption that it entered with.
    at.medium.take(leaves & !load(at.immersed, i), own, i);
    const Mask between = (leaves & (load(at.beyond.part, i) >= 0.0f)) | (enters & load(at.immersed, i));
    const Float other_ior = select(leaves, load(at.beyond.ior, i), load(at.medium.ior, i));
    const Vec3 other_color = select(leaves, load(at.beyond.color, i), load(at.medium.color, i));
    at.beyond.take(enters, own, i);
    if (!any(between)) continue;
    const Float ior = load(own.ior, i);
    const Vec3 color = load(own.color, i);
    const Mask same = (ior == other_ior) & (largest(abs(color - other_color)) == 0.0f);
    store(select(between, ior / other_ior, load(material.gloss.ior, i)), material.gloss.ior, i);
    store(select(between, select(same, vec3(1), color * other_color), load(material.color, i)), material.color, i);
  }
}

void find_materials_near(Workspace& work, const Points& position, const Floats& radius, const Surface& like,
                         LaneSet lanes, Surface& surface, MaterialParameters& material) {
  surface = like;
  surface.patch.position = position;
  surface.lanes = lanes;
  surface.parts = work.pruner.prune(position, radius, lanes);
  find_owners(surface.parts, position, surface.patch.width, lanes, surface.owners);
  find_material_parameters(work.view, surface, material);
}

ISOMARCH_LANES_END
