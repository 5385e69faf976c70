#include "render/scene/cloud.h"

#include <algorithm>

#include "texture/lookup/definition.h"

namespace isomarch {
namespace {

// A gradient takes three extra density samples and a directional derivative takes one per light, so derivatives are
// cheaper for up to this many lights.
constexpr int kMostDerivatives = 2;

// A shape with no more entries than this is quicker to evaluate than to prune.
constexpr size_t kFewEntries = 6;
// A flat base lies this share of the thickness above the shape's lowest point, where the billows have grown wide.
constexpr double kBaseHeight = 0.27;

Box box_of(const Tape& tape) {
  Box box;
  const std::span<const TapeEntry> entries = tape.entries();
  for (size_t i = 0; i < entries.size(); i += entries[i].size) box = box.joined(entries[i].instruction->bounds.box);
  return box;
}

// A sheet is broken up into separate clouds, and a compact shape stays in one piece.
double default_coverage(const Box& box) {
  const dvec3 size = box.size();
  const double middle = std::max(std::min(size.x, size.y), std::min(std::max(size.x, size.y), size.z));
  return box.bounded() || smallest(size) < Box::kEndless
             ? glm::mix(0.9, 0.35, glm::smoothstep(3.0, 10.0, middle / std::max(smallest(size), 1e-30)))
             : 0.35;
}

void add_billows(const Volume& volume, const Box& box, double thickness, const Affine& object_from_tape, Cloud& cloud) {
  const double coverage = volume.coverage.value_or(default_coverage(box));
  const double lump = volume.size.value_or(thickness * glm::mix(1.5, 0.45, glm::smoothstep(0.35, 0.9, coverage)));
  cloud.noise = {.octaves = 7, .gain = 0.55f, .lacunarity = 2.17f, .seed = volume.seed};
  const auto texture = make_texture({cloud.noise, {.size = dvec3(lump)}});
  const Affine noise_from_object{dmat3(texture->pattern_from_uvw * texture->uvw_from_space), texture->pattern_offset};
  cloud.texture_from_tape = single_precision(noise_from_object * object_from_tape);
  cloud.texture_stretch = texture->stretch;
  cloud.threshold = static_cast<float>(glm::mix(0.69, 0.22, coverage));
  if (volume.flat_base && !box.empty() && box.low.y > -Box::kEndless / 2) {
    cloud.base = cloud.low.y = static_cast<float>(box.low.y + kBaseHeight * thickness);
  }
  cloud.greatest_amount = 1;
  cloud.edge = volume.edge.value_or(0.4 * thickness);
  cloud.size = static_cast<float>(std::min(thickness, 2 * lump));
  // The noise has a slope of its own, and the threshold falls across the edge.
  const double erosion = 1.5 * (kHighestNoise - cloud.threshold) / std::max<double>(cloud.edge, lump / 8);
  cloud.level_slope = static_cast<float>((0.8 / lump + erosion) / kBillowSoftness);
}

// Outside the shape, the field must be exact as far as one step goes. Inside a union it is exact at any depth, but a
// cutter is pruned like any other part, and matters all through the fading edge.
float cutoff_of(const Cloud& cloud) {
  const bool has_cutters = std::ranges::any_of(cloud.shape->entries(), [](const TapeEntry& entry) {
    const Csg* csg = std::get_if<Csg>(&entry.instruction->form);
    return csg != nullptr && csg->kind == Csg::Kind::subtract;
  });
  return std::max(cloud.size / 8, has_cutters ? cloud.edge : 0.0f);
}

}  // namespace

Cloud make_cloud(const Volume& volume, std::shared_ptr<const Tape> shape, const dvec3& origin, int lights,
                 double unit) {
  Cloud cloud{.shape = std::move(shape)};
  const Box box = box_of(*cloud.shape);
  const double shortest = box.empty() ? 0 : smallest(box.size());
  const double thickness = shortest > 0 && shortest < Box::kEndless / 2 ? shortest : unit;
  cloud.low = box.low;
  cloud.high = box.high;
  cloud.anchor = volume.shape.placement.translate - origin;
  cloud.billows = !volume.density;
  cloud.color = volume.color;
  cloud.lighting = volume.lighting;
  if (cloud.lighting == Volume::Lighting::automatic) {
    cloud.lighting = lights <= kMostDerivatives ? Volume::Lighting::derivative : Volume::Lighting::gradient;
  }

  // The density moves with the shape. Billows stay round however it is scaled.
  Placement placement = volume.shape.placement;
  if (cloud.billows) placement.scale = dvec3(1);
  const Affine world_from_object = placement.parent_from_local();
  const Affine texture_from_tape = world_from_object.inverse() * Affine{dmat3(1), origin};
  cloud.texture_from_tape = single_precision(texture_from_tape);
  cloud.texture_stretch = static_cast<float>(1 / smallest(glm::abs(placement.scale)));

  double detail = thickness;  // the shortest way from no density to the most
  if (volume.density) {
    cloud.texture = {*volume.density, static_cast<float>(thickness / 2 * cloud.texture_stretch), world_from_object};
    const FieldBounds bounds = field_bounds(cloud.texture);
    cloud.greatest_amount = static_cast<float>(std::clamp(bounds.greatest, 1e-12, 1e12));
    cloud.edge = volume.edge.value_or(volume.density->texture ? 0.25 * thickness : 0);
    cloud.size = static_cast<float>(thickness);
    if (bounds.lipschitz > 0) detail = cloud.greatest_amount / (bounds.lipschitz * cloud.texture_stretch);
  } else {
    add_billows(volume, box, thickness, texture_from_tape, cloud);
  }
  cloud.edge = std::max(cloud.edge, 1e-6f * cloud.size);
  cloud.gridded = cloud.billows || cloud.edge >= cloud.size / 8;
  if (cloud.shape->entries().size() > kFewEntries) cloud.cutoff = cutoff_of(cloud);
  cloud.extinction = volume.extinction.value_or(20 / cloud.size);
  const double free_path = 1 / std::max(static_cast<double>(cloud.extinction) * cloud.greatest_amount, 1e-30);
  // The billows' border is soft, so they bear a longer step.
  const double step = (cloud.billows ? 0.45 : 0.3) * free_path;
  cloud.step = static_cast<float>(std::clamp(std::min(step, detail), cloud.size / 200.0, cloud.size / 32.0));
  return cloud;
}

}  // namespace isomarch
