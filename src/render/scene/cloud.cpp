#include "render/scene/cloud.h"

#include <algorithm>

#include "texture/lookup/definition.h"

namespace isomarch {
namespace {

// A gradient takes three extra density samples and a directional derivative takes one per light, so derivatives are
// cheaper for up to this many lights.
constexpr int kMostDerivatives = 2;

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

void add_billows(const Volume& volume, const Box& box, double thickness, Cloud& cloud) {
  const double coverage = volume.coverage.value_or(default_coverage(box));
  const double lump = volume.size.value_or(thickness * glm::mix(1.5, 0.45, glm::smoothstep(0.35, 0.9, coverage)));
  const Noise noise{.octaves = 7, .gain = 0.55f, .lacunarity = 2.17f, .seed = volume.seed};
  cloud.texture = {.paint = {.texture = make_texture({noise, {.size = dvec3(lump)}})}};
  cloud.threshold = static_cast<float>(glm::mix(0.72, 0.25, coverage));
  cloud.greatest_amount = 1;
  cloud.edge = volume.edge.value_or(0.4 * thickness);
  cloud.size = static_cast<float>(std::min(thickness, 2 * lump));
  cloud.level_slope = static_cast<float>((1.2 / lump + 0.5 / std::max<double>(cloud.edge, lump / 8)) / kBillowSoftness);
}

}  // namespace

Cloud make_cloud(const Volume& volume, std::shared_ptr<const Tape> shape, const dvec3& origin, int lights,
                 double unit) {
  Cloud cloud{.shape = std::move(shape)};
  const Box box = box_of(*cloud.shape);
  const double thickness = box.empty() || smallest(box.size()) > Box::kEndless / 2 ? unit : smallest(box.size());
  cloud.low = box.low;
  cloud.high = box.high;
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
    add_billows(volume, box, thickness, cloud);
  }
  cloud.edge = std::max(cloud.edge, 1e-6f * cloud.size);
  cloud.extinction = volume.extinction.value_or(20 / cloud.size);
  const double free_path = 1 / std::max(static_cast<double>(cloud.extinction) * cloud.greatest_amount, 1e-30);
  cloud.step = static_cast<float>(std::clamp(std::min(0.3 * free_path, detail), cloud.size / 200.0, cloud.size / 32.0));
  return cloud;
}

}  // namespace isomarch
