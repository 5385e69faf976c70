#include "render/scene/compiled_scene.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "render/light/atmosphere.h"
#include "render/light/light_rig.h"

namespace isomarch {
namespace {

constexpr int kDirectBounces = 8;
constexpr int kPathBounces = 32;

SkyUse sky_use_of(const CompiledScene& scene) {
  if (scene.traces_paths()) return SkyUse::sampled;
  return is_lit_by_sky(scene.world) ? SkyUse::direct_light : SkyUse::reflected;
}

bool has_same_sky(const CompiledScene& scene, const CompiledScene* previous) {
  return previous != nullptr && previous->sky && previous->world.background == scene.world.background &&
         sky_use_of(*previous) == sky_use_of(scene);
}

}  // namespace

bool may_have_textured_edges(const TapeEntry& part, const World& world) {
  const Instruction& root = *part.instruction;
  if (root.bounds.lipschitz > 1 || primitive_in<HalfSpace>(root) != nullptr) return false;
  const auto is_textured = [&](int index) {
    return index != kInheritedMaterial && world.materials[index].is_textured();
  };
  return std::any_of(&part, &part + part.size, [&](const TapeEntry& node) {
    const auto* glsl = primitive_in<GlslShape>(*node.instruction);
    return is_textured(node.instruction->material) ||
           (glsl != nullptr && glsl->paints() && std::ranges::any_of(*glsl->materials, is_textured));
  });
}

CompiledScene::CompiledScene(World world_in, const dvec3& origin, Isa isa, const CompiledScene* previous,
                             Precision precision)
    : world(std::move(world_in)),
      origin(origin),
      tape(world.objects, origin, Overhangs::applied, precision),
      subsets(world, tape),
      bounces(world.integrator.bounces.value_or(traces_paths() ? kPathBounces : kDirectBounces)),
      exposure(std::exp2(world.image.exposure_stops)) {
  for (size_t i = 0; i < tape.entries().size() && !has_textured_solids; i += tape.entries()[i].size) {
    has_textured_solids = may_have_textured_edges(tape.entries()[i], world);
  }
  for (const Volume& volume : world.volumes) {
    cloud_shapes.push_back(std::make_shared<const Tape>(std::span(&volume.shape, 1), origin));
  }
  if (traces_paths()) emitters = make_emitters(isa, world, origin);
  for (const Material& material : world.materials) {
    if (!material.is_glossy()) continue;
    relief.add_height(material.bump);
    relief.add_normal_map(material.normal_map);
  }
  const bool glossy = std::ranges::any_of(world.materials, &Material::is_glossy);
  if (glossy) ggx_table = previous != nullptr && previous->ggx_table ? previous->ggx_table : make_ggx_table(isa);
  Background& background = world.background;
  if (background.atmosphere) {
    const bool same = previous != nullptr && previous->world.background == background;
    background.sky_view = same ? previous->world.background.sky_view : make_sky_view(isa, *background.atmosphere);
  }
  if (glossy || is_lit_by_sky(world)) {
    sky = has_same_sky(*this, previous) ? previous->sky : make_sky(isa, world.background, sky_use_of(*this));
  }
}

}  // namespace isomarch
