#include "render/scene/subsets.h"

#include <algorithm>
#include <functional>

namespace isomarch {
namespace {

// A predicate on a part, given the material that it has or inherits.
using PartTest = std::function<bool(const Shape& part, int material)>;

int material_of(const Shape& shape, int inherited) {
  return shape.material == kInheritedMaterial ? inherited : shape.material;
}

// Replaces each part whose test result is not `wanted` with an empty union. The parts are the shapes that remain when
// the top-level hard unions are flattened.
void keep_parts(std::vector<Shape>& shapes, int inherited, const PartTest& test, bool wanted) {
  for (Shape& shape : shapes) {
    const int material = material_of(shape, inherited);
    const Csg* csg = std::get_if<Csg>(&shape.form);
    if (csg != nullptr && csg->is_hard_union() && !shape.placement.is_uneven()) {
      keep_parts(shape.children, material, test, wanted);
    } else if (test(shape, material) != wanted) {
      shape = {.form = Csg{}};
    }
  }
}

std::unique_ptr<const Tape> tape_of(std::vector<Shape> objects, const dvec3& origin, Precision precision,
                                    const PartTest& test, bool wanted) {
  keep_parts(objects, 0, test, wanted);
  return std::make_unique<const Tape>(objects, origin, Overhangs::applied, precision);
}

const Sphere* analytic_sphere(const auto& node) {
  const Sphere* sphere = primitive_in<Sphere>(node);
  return sphere != nullptr && sphere->shadow != Sphere::Shadow::marched ? sphere : nullptr;
}

bool holds_glass(const World& world, const Shape& shape, int material) {
  // A primitive that picks its own materials might pick glass.
  const Primitive* primitive = std::get_if<Primitive>(&shape.form);
  if (primitive != nullptr && paints(*primitive)) return true;
  if (shape.children.empty()) return world.materials[material].is_glass();
  return std::ranges::any_of(
      shape.children, [&](const Shape& child) { return holds_glass(world, child, material_of(child, material)); });
}

}  // namespace

Subsets::Subsets(const World& world, const Tape& whole, const dvec3& origin) {
  const std::span<const TapeEntry> entries = whole.entries();
  for (size_t i = 0; i < entries.size(); i += entries[i].size) {
    const Instruction& part = *entries[i].instruction;
    if (const Sphere* sphere = analytic_sphere(part)) {
      shadow_spheres.push_back(
          {part.bounds.box.centre(), sphere->radius * part.scale, sphere->shadow == Sphere::Shadow::analytic_fast});
    }
  }
  if (!shadow_spheres.empty()) {
    const PartTest is_analytic = [](const Shape& part, int /*material*/) {
      return analytic_sphere(part) != nullptr && !part.placement.is_uneven();
    };
    casters = tape_of(world.objects, origin, whole.precision(), is_analytic, false);
  }
  if (std::ranges::any_of(world.materials, &Material::is_glass)) {
    const PartTest is_glass = [&](const Shape& part, int material) { return holds_glass(world, part, material); };
    glass = tape_of(world.objects, origin, whole.precision(), is_glass, true);
    opaque = tape_of(world.objects, origin, whole.precision(), is_glass, false);
  }
}

}  // namespace isomarch
