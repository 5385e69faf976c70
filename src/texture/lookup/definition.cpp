#include "texture/lookup/definition.h"

#include <fmt/core.h>

#include <algorithm>

#include "io/error.h"
#include "io/limits.h"
#include "texture/image/pyramid.h"
#include "texture/lookup/survey.h"
#include "texture/pattern/noise_constants.h"

namespace isomarch {
namespace {

using Method = SamplingPlan::Method;

bool is_measure(const Pattern& pattern, SurfaceMeasure::Kind kind) {
  const auto* measure = std::get_if<SurfaceMeasure>(&pattern);
  return measure && measure->kind == kind;
}

bool has_coordinates(const Texture& texture) {
  return !is_measure(texture.pattern, SurfaceMeasure::Kind::orbit) &&
         !is_measure(texture.pattern, SurfaceMeasure::Kind::slope);
}

// Chooses the default projection of a pattern that combines other textures (its operands). If they all have the same
// projection, it is applied once, before them. Otherwise the combination is solid, and each operand projects for
// itself.
Projector shared_projector(const Pattern& pattern) {
  std::vector<const Texture*> parts = operands(pattern);
  std::erase_if(parts, [](const Texture* part) { return !has_coordinates(*part); });
  Projector result{.projection = TextureProjection::solid};
  if (parts.empty()) return result;
  const Projector& first = parts.front()->projector;
  if (std::ranges::all_of(parts, [&](const Texture* part) { return part->projector == first; })) return first;
  const bool first_decides = std::holds_alternative<Warp>(pattern);
  if (first_decides || std::ranges::all_of(parts, [&](auto* part) { return part->projector.space == first.space; })) {
    result.space = first.space;
    result.axis = first.axis;
  }
  return result;
}

Projector projector_for(const Texture& texture, const Mapping& mapping) {
  const auto* external = std::get_if<External>(&texture.pattern);
  const bool solid = std::holds_alternative<Noise>(texture.pattern) ||
                     std::holds_alternative<SurfaceMeasure>(texture.pattern) ||
                     (external && external->function->solid());
  Projector usual{.projection = solid ? TextureProjection::solid : TextureProjection::planar};
  if (texture.combines) usual = shared_projector(texture.pattern);
  return {mapping.space.value_or(usual.space), mapping.projection.value_or(usual.projection),
          mapping.axis.value_or(usual.axis), mapping.sharpness.value_or(usual.sharpness)};
}

void measure_features(Texture& texture) {
  const Pattern& pattern = texture.pattern;
  if (texture.combines) {
    texture.frequency = texture.period = 0;
    for (const Texture* part : operands(pattern)) {
      const dmat3 map(part->pattern_from_uvw);
      const bool bent = texture.projector.solid() && part->projector.round();
      texture.frequency = std::max<float>(texture.frequency, part->frequency * part->stretch);
      texture.pole_margin = std::max(texture.pole_margin, part->pole_margin);
      texture.period =
          bent ? kInfinity : std::max<float>(texture.period, part->period * greatest_stretch(glm::inverse(map)));
    }
  } else if (const auto* image = std::get_if<ImagePattern>(&pattern)) {
    texture.frequency = 16;
    texture.pole_margin = 0.5f / image->pyramid->height;
    if (!image->pyramid->repeats()) texture.period = kInfinity;
  } else if (const auto* bricks = std::get_if<Bricks>(&pattern)) {
    texture.frequency = std::max(1.0f, 1 / bricks->height);
    texture.period = std::max(1.0f, 2 * bricks->height);

  } else if (std::holds_alternative<External>(pattern)) {
    texture.frequency = std::max(1.0f, surveyed_frequency(texture));
    texture.period = kInfinity;
  } else if (std::holds_alternative<Gradient>(pattern) || std::holds_alternative<SurfaceMeasure>(pattern)) {
    texture.frequency = 0;
    texture.period = kInfinity;
  }
}

// Returns how many patches (sub-footprints, see SamplingPlan) the pattern needs across one of its features, or nothing
// if it can filter a whole footprint by itself.
std::optional<float> patch_detail(const Texture& texture) {
  const Pattern& pattern = texture.pattern;
  if (std::holds_alternative<Dots>(pattern)) return 10;
  if (std::holds_alternative<External>(pattern)) return 64;
  if (const auto* noise = std::get_if<Noise>(&pattern); noise && noise->figured()) {
    return noise->kind == Noise::Kind::wood ? 4 * kWoodRings : 32;
  }
  if (std::holds_alternative<Ramp>(pattern)) return 12;
  if (const auto* warp = std::get_if<Warp>(&pattern); warp && warp->by.texture) return 3;
  // Filtering each factor of a product separately is right unless the factors are correlated.
  if (std::holds_alternative<Combination>(pattern) && factors_correlate(texture)) return 16;
  return std::nullopt;
}

SamplingPlan plan_for(const Texture& texture, const Filtering& filtering) {
  constexpr float kGridDetail = 32;
  constexpr int kGridSide = 8;
  constexpr int kPatchesAlong = 64;
  constexpr float kPatchesInAll = 64;
  const float scale = texture.combines ? texture.frequency : 1;
  if (filtering.mode == Filtering::Mode::none) return {Method::point};
  if (filtering.mode == Filtering::Mode::supersample) {
    const float side = filtering.max_samples.value_or(kGridSide);
    const float detail = filtering.detail ? *filtering.detail * scale : kGridDetail * texture.frequency;
    return {Method::grid, detail > 0 ? detail : filtering.detail.value_or(kGridDetail), side, side * side, 0};
  }
  const std::optional<float> detail = patch_detail(texture);
  if (!detail || texture.frequency == 0) return {Method::whole};
  // An External pattern cannot filter itself, so each patch is a point sample, and it has no mean to fade to. It
  // therefore needs more samples.
  constexpr int kExternalPoints = 128;
  const bool is_external = std::holds_alternative<External>(texture.pattern);
  const float side = filtering.max_samples.value_or(is_external ? kExternalPoints : kPatchesAlong);
  SamplingPlan plan{Method::patches, filtering.detail ? *filtering.detail * scale : *detail * texture.frequency, side,
                    filtering.max_samples ? side * side : std::max(side, kPatchesInAll)};
  // A wider patch would smooth the input before the non-linear step, which shifts the result's mean.
  if (!std::holds_alternative<Warp>(texture.pattern))
    plan.widest_patch = (texture.combines ? 0.5f : 1) / (*detail * texture.frequency);
  return plan;
}

}  // namespace

std::vector<const Texture*> operands(const Pattern& pattern) {
  std::vector<const Texture*> result;
  if (const auto* combination = std::get_if<Combination>(&pattern)) {
    result = {combination->a.texture.get(), combination->b.texture.get(), combination->amount.texture.get()};
  } else if (const auto* ramp = std::get_if<Ramp>(&pattern)) {
    result = {ramp->input.texture.get()};
  } else if (const auto* warp = std::get_if<Warp>(&pattern)) {
    result = {warp->texture.texture.get(), warp->by.texture.get()};
  }
  std::erase(result, nullptr);
  return result;
}

TexturePtr make_texture(const TextureDefinition& definition) {
  const Pattern& pattern = definition.pattern;
  const auto* ramp = std::get_if<Ramp>(&pattern);
  const auto* image = std::get_if<ImagePattern>(&pattern);
  auto texture = std::make_shared<Texture>();
  texture->pattern = pattern;
  texture->combines = ramp || std::holds_alternative<Combination>(pattern) || std::holds_alternative<Warp>(pattern);

  for (const Texture* part : operands(pattern)) texture->nodes += part->nodes;
  if (ramp && ramp->table) texture->nodes += ramp->table->nodes;
  if (image && image->under.texture) texture->nodes += image->under.texture->nodes;
  if (texture->nodes > limits::kTextureNodes) {
    throw InputError(fmt::format("this texture is made of more than {} others", limits::kTextureNodes));
  }

  const Mapping& mapping = definition.mapping;
  texture->projector = projector_for(*texture, mapping);
  if (mapping.pixelate && mapping.pixelate->length > 0) texture->pixelate = mapping.pixelate;
  if (mapping.blur && mapping.blur->length > 0) texture->blur = mapping.blur;
  const dmat3 frame = uvw_from_space(texture->projector.axis);
  const Affine transform = pattern_from_uvw(mapping, texture->projector);
  texture->uvw_from_space = frame;
  texture->pattern_from_uvw = transform.linear;
  texture->pattern_from_space = transform.linear * frame;
  texture->normal_from_uvw = glm::transpose(glm::inverse(transform.linear));
  texture->pattern_offset = transform.offset;
  texture->stretch = greatest_stretch(transform.linear);
  for (int axis = 0; axis < 3; axis++) {
    const double along = glm::length(glm::transpose(transform.linear)[axis]);
    texture->axis_stretch[axis] = static_cast<float>(std::min(along / texture->stretch, 1.0));
  }

  measure_features(*texture);
  texture->pole_margin = std::min<float>(texture->pole_margin / glm::length(transform.linear[1]), 0.25f);
  const SamplingPlan plan = plan_for(*texture, definition.filtering);
  if (plan.method == Method::patches && texture->period < kInfinity) texture->mean = surveyed_mean(*texture);
  texture->plan = plan;
  texture->direct = is_tiled(pattern) && plan.method == Method::whole && !texture->pixelate && !texture->blur &&
                    texture->projector.projection == TextureProjection::planar;
  return texture;
}

}  // namespace isomarch
