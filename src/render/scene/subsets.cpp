#include "render/scene/subsets.h"

#include <algorithm>
#include <array>
#include <functional>
#include <numeric>
#include <set>

namespace isomarch {
namespace {

using PartList = std::vector<const TapeEntry*>;

template <typename Test>
PartList those(const PartList& parts, const Test& test) {
  PartList chosen;
  std::ranges::copy_if(parts, std::back_inserter(chosen), [&](const TapeEntry* part) { return test(*part); });
  return chosen;
}

// The indices of the materials that a part may show.
std::set<int> materials_of(const TapeEntry& part) {
  std::set<int> materials{part.instruction->material};
  if (!part.instruction->varied) return materials;
  for (const TapeEntry& node : std::span(&part, part.size)) {
    if (node.instruction->material != kInheritedMaterial) materials.insert(node.instruction->material);
    const auto* glsl = primitive_in<GlslShape>(*node.instruction);
    if (glsl != nullptr && glsl->paints()) materials.insert(glsl->materials->begin(), glsl->materials->end());
  }
  return materials;
}

template <typename Test>
bool any_material(const World& world, const TapeEntry& part, const Test& test) {
  if (!part.instruction->varied) return std::invoke(test, world.materials[part.instruction->material]);
  return std::ranges::any_of(materials_of(part), [&](int index) { return std::invoke(test, world.materials[index]); });
}

bool holds_glass(const World& world, const TapeEntry& part) { return any_material(world, part, &Material::is_glass); }

const Sphere* analytic_sphere(const TapeEntry& part) {
  const Sphere* sphere = primitive_in<Sphere>(*part.instruction);
  return sphere != nullptr && sphere->shadow != Sphere::Shadow::marched ? sphere : nullptr;
}

// Boxes that only touch must meet too, whatever the rounding of their sizes.
Box contact_box(const TapeEntry& part) {
  const Box& box = part.instruction->bounds.box;
  return box.grown(1e-4 * std::min(smallest(box.size()), 1e9) + 1e-6 * part.instruction->magnitude);
}

// For each part, the places in the list of the others whose boxes meet its own, in order. It sweeps along x.
std::vector<std::vector<size_t>> neighbours_in(const PartList& parts) {
  std::vector<Box> boxes;
  for (const TapeEntry* part : parts) boxes.push_back(contact_box(*part));
  std::vector<size_t> order(parts.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](size_t i) { return boxes[i].low.x; });
  std::vector<std::vector<size_t>> neighbours(parts.size());
  for (auto one = order.begin(); one != order.end(); ++one) {
    for (auto other = one + 1; other != order.end() && boxes[*other].low.x <= boxes[*one].high.x; ++other) {
      if (boxes[*one].overlap(boxes[*other]).empty()) continue;
      neighbours[*one].push_back(*other);
      neighbours[*other].push_back(*one);
    }
  }
  for (std::vector<size_t>& list : neighbours) std::ranges::sort(list);
  return neighbours;
}

// Whether light passes from one to the other as if they were one solid.
bool is_same_glass(const World& world, const TapeEntry& a, const TapeEntry& b) {
  if (a.instruction->varied || b.instruction->varied) return false;
  const Material& one = world.materials[a.instruction->material];
  const Material& other = world.materials[b.instruction->material];
  return std::ranges::all_of(
      std::array{&Material::color, &Material::transmission, &Material::ior, &Material::absorption},
      [&](Paint Material::*key) {
        return (one.*key).constant == (other.*key).constant && (one.*key).texture == (other.*key).texture;
      });
}

}  // namespace

Subsets::Subsets(const World& world, const Tape& whole)
    : whole_(whole), first_(whole.entries().empty() ? nullptr : whole.entries().front().instruction) {
  Parts parts;
  for (size_t i = 0; i < whole.entries().size(); i += whole.entries()[i].size) parts.push_back(&whole.entries()[i]);
  part_count_ = parts.size();
  const auto seen_by = [&](bool Visibility::*kind) {
    return [&world, kind](const TapeEntry& part) {
      return world.object_visibility.empty() || world.object_visibility[part.instruction->object].*kind;
    };
  };
  const Parts casters = those(parts, seen_by(&Visibility::shadows));
  camera = tape_of(those(parts, seen_by(&Visibility::camera)));
  reflected = tape_of(those(parts, seen_by(&Visibility::reflections)));
  // What casts no shadow must not hide the sky from a diffuse surface either. But if it glows, it is a light.
  const auto glows = [](const Material& material) {
    return material.emission.texture || material.emission.constant != vec3(0);
  };
  diffused = tape_of(those(parts, [&](const TapeEntry& part) {
    return seen_by(&Visibility::shadows)(part) || any_material(world, part, glows);
  }));
  occluders = occluders_among(world, casters);

  has_catchers = std::ranges::any_of(world.materials, &Material::shadow_catcher);
  if (has_catchers) {
    glowing = tape_of(those(parts, [&](const TapeEntry& part) { return any_material(world, part, glows); }));
    const auto is_ordinary = [](const Material& material) { return !material.shadow_catcher; };
    occluders_of_catchers = occluders_among(
        world, those(casters, [&](const TapeEntry& part) { return any_material(world, part, is_ordinary); }));
  }
  has_glass = std::ranges::any_of(world.materials, &Material::is_glass);
  if (has_glass) make_bodies(world, parts);
}

const GlassBody& Subsets::body_of(int part) const {
  const auto found = bodies_.find(part);
  return found != bodies_.end() ? found->second : common_body_;
}

const Tape* Subsets::tape_of(const Parts& parts) {
  if (parts.size() == part_count_) return &whole_;
  return tapes_.emplace_back(std::make_unique<const Tape>(whole_, parts)).get();
}

Occluders Subsets::occluders_among(const World& world, const Parts& parts) {
  const Parts glass = those(parts, [&](const TapeEntry& part) { return holds_glass(world, part); });
  const Parts opaque = those(parts, [&](const TapeEntry& part) { return !holds_glass(world, part); });
  Occluders found{.all = tape_of(parts), .glass = glass.empty() ? nullptr : tape_of(glass)};
  found.opaque = glass.empty() ? found.all : tape_of(opaque);
  for (const TapeEntry* part : those(opaque, analytic_sphere)) {
    const Sphere& sphere = *analytic_sphere(*part);
    found.spheres.push_back({part->instruction->bounds.box.centre(), sphere.radius * part->instruction->scale,
                             sphere.shadow == Sphere::Shadow::analytic_fast});
  }
  found.marched = found.spheres.empty() ? found.opaque : tape_of(those(opaque, std::not_fn(analytic_sphere)));
  return found;
}

void Subsets::make_bodies(const World& world, const Parts& parts) {
  const Parts glass = those(parts, [&](const TapeEntry& part) { return holds_glass(world, part); });
  const Parts opaque = those(parts, [&](const TapeEntry& part) {
    const bool shows = world.object_visibility.empty() || world.object_visibility[part.instruction->object].reflections;
    return shows && !holds_glass(world, part);
  });
  std::vector<bool> apart(glass.size());
  if (!std::ranges::all_of(glass, [&](const TapeEntry* part) { return is_same_glass(world, *part, *glass.front()); })) {
    // Parts that meet another kind of glass, and then all that meet those, however indirectly.
    const std::vector<std::vector<size_t>> neighbours = neighbours_in(glass);
    std::vector<size_t> pending;
    for (size_t i = 0; i < glass.size(); i++) {
      apart[i] =
          std::ranges::any_of(neighbours[i], [&](size_t j) { return !is_same_glass(world, *glass[i], *glass[j]); });
      if (apart[i]) pending.push_back(i);
    }
    while (!pending.empty()) {
      const size_t i = pending.back();
      pending.pop_back();
      const Box box = contact_box(*glass[i]);
      Parts rivals = those(opaque, [&](const TapeEntry& part) { return !box.overlap(contact_box(part)).empty(); });
      Parts earlier;
      for (const size_t j : neighbours[i]) {
        (j < i ? earlier : rivals).push_back(glass[j]);
        if (!apart[j]) pending.push_back(j);
        apart[j] = true;
      }
      std::ranges::sort(rivals);
      bodies_[number_of(*glass[i])] = {tape_of({glass[i]}), tape_of(rivals),
                                       earlier.empty() ? nullptr : tape_of(earlier)};
    }
  }
  common_body_ = {tape_of(those(glass, [&](const TapeEntry& part) { return !bodies_.contains(number_of(part)); })),
                  tape_of(opaque)};
}

}  // namespace isomarch
