// Evaluates field textures. Every step here has a counterpart in field_bounds.cpp, which bounds its range and slope.
#include "texture/field/field_texture.lanes.h"

#include "math/elementary.lanes.h"
#include "texture/image/image_filter.lanes.h"
#include "texture/lookup/site.lanes.h"
#include "texture/pattern/noise.lanes.h"
#include "texture/pattern/noise_constants.h"
#include "texture/pattern/tiles.lanes.h"

ISOMARCH_LANES_BEGIN
namespace {

// The position and the isotropic filter width at one step of a look-up.
struct Spot {
  Vec3 at;
  Float width;
  Site::Form form;
  float radius;  // the field's radius, in the units of `at`
};

class FieldLookup {
 public:
  FieldLookup(const FieldTexture& field, const Spot& start, Mask active)
      : field_(field), start_(start), active_(active) {}

  Vec3 value(const Paint& paint, const Spot& spot) const {
    return paint.texture ? value(*paint.texture, spot) : Vec3(paint.constant);
  }

 private:
  Vec3 value(const Texture& texture, const Spot& given) const {
    const Projector& projector = texture.projector;
    const bool measures = std::holds_alternative<SurfaceMeasure>(texture.pattern);
    if (given.form == Site::Form::flat && !measures) return transformed(texture, given, given);
    Spot spot = given.form == Site::Form::flat ? start_ : given;
    if (projector.space == TextureSpace::world && spot.form == Site::Form::object) {
      const Affine& map = field_.world_from_object;
      const auto scale = static_cast<float>(glm::length(map.linear[0]));
      spot = {transform(mat3(map.linear), start_.at) + vec3(map.offset), start_.width * scale, Site::Form::world,
              start_.radius * scale};
    }
    spot.at = transform(texture.uvw_from_space, spot.at);
    if (projector.solid()) return transformed(texture, spot, given);
    spot.form = Site::Form::flat;
    if (projector.linear()) {
      spot.at.z = 0.0f;
      return transformed(texture, spot, given);
    }
    spot.at = upright_from_uvw(spot.at);
    const Float out = projector.round() ? length(Vec2(spot.at.x, spot.at.z)) : length(spot.at);
    const Vec3 outer = projector.round() ? wrapped_round(texture, spot, given) : on_faces(texture, spot, given);
    const Float share = out * (1 / (kFieldCore * spot.radius));
    if (!any(active_ & (share < 1.0f))) return outer;
    // Near the axis, fade to a value that depends only on the height (for a sphere, toward the nearer pole), so that a
    // planet keeps its polar caps.
    Spot core = spot;
    core.at = vec3(0.5f, 0.5f, 0);
    if (projector.round()) {
      const bool spherical = projector.projection == TextureProjection::spherical;
      core.at.y = spherical
                      ? clamp(fma(spot.at.y, 0.5f / spot.radius, 0.5f), texture.pole_margin, 1 - texture.pole_margin)
                      : spot.at.y;
      core.width = round_width(projector, spot);
    }
    return select(share < 1.0f, mix(transformed(texture, core, given), outer, share), outer);
  }

  static Float round_width(const Projector& projector, const Spot& spot) {
    const float across = 1 / (2 * kPi * spot.radius);
    return spot.width * (projector.projection == TextureProjection::spherical ? across : std::min(across, 1.0f));
  }

  Vec3 wrapped_round(const Texture& texture, const Spot& upright, const Spot& given) const {
    Spot spot = upright;
    spot.at = round_coordinates(texture.projector.projection, upright.at);
    spot.width = round_width(texture.projector, upright);
    const Vec3 here = transformed(texture, spot, given);
    const Float past = (spot.at.x - (1 - kFieldSeam)) * (1 / kFieldSeam);
    if (!any(active_ & (past > 0.0f))) return here;
    spot.at.x -= 1.0f;
    return select(past > 0.0f, mix(here, transformed(texture, spot, given), past), here);
  }

  Vec3 on_faces(const Texture& texture, const Spot& upright, const Spot& given) const {
    const Float parts[3] = {upright.at.x, upright.at.y, upright.at.z};
    const Float per_most = 1.0f / max(largest(abs(upright.at)), 1e-30f);
    Vec3 sum = vec3(0);
    Float total = 1e-30f;
    for (int axis = 0; axis < 3; axis++) {
      const Float weight = pow(abs(parts[axis]) * per_most, std::max(texture.projector.sharpness, 1.0f));
      Spot face = upright;
      face.at = on_face(upright.at, axis, copysign(1.0f, parts[axis]));
      sum = fma(transformed(texture, face, given), weight, sum);
      total += weight;
    }
    return sum / total;
  }

  Vec3 transformed(const Texture& texture, const Spot& in_uvw, const Spot& given) const {
    const Spot spot{tamed(transform(texture.pattern_from_uvw, in_uvw.at) + texture.pattern_offset),
                    texture.plan.method == SamplingPlan::Method::point ? 0.0f : tamed(in_uvw.width * texture.stretch),
                    in_uvw.form, in_uvw.radius * texture.stretch};
    const Pattern& pattern = texture.pattern;
    if (const auto* noise = std::get_if<Noise>(&pattern)) {
      const Float amount = noise_at(*noise, spot.at, spot.width * kFadedWidth, kLeastCellBlend, active_);
      return mix(Vec3(noise->colors[0]), Vec3(noise->colors[1]), amount);
    }
    if (texture.combines) return combined(texture, spot);
    // A pattern that is drawn out along one axis has fewer cells to a pixel that way.
    const Vec3 widths = Vec3(texture.axis_stretch) * spot.width;
    if (const auto* image = std::get_if<ImagePattern>(&pattern)) return image_at(*image, spot.at, xy(widths), given);
    if (std::holds_alternative<SurfaceMeasure>(pattern)) return Vec3(spot.at.z);
    if (std::holds_alternative<External>(pattern)) return evaluate_external(texture, spot.at, active_);
    if (const auto* gradient = std::get_if<Gradient>(&pattern))
      return gradient_color(*gradient, xy(spot.at), xy(widths));
    const Vec3 box = max(widths, kLeastFieldWidth / texture.frequency);
    if (const auto* checker = std::get_if<Checker>(&pattern); checker && texture.projector.solid()) {
      return on_ground(checker->colors, solid_checker_cover(spot.at, box));
    }
    if (const auto* dots = std::get_if<Dots>(&pattern)) {
      // Each cell draws only its own dot, so the dot is faded out at the cell's border to keep the field continuous.
      const Float width = max(box.x, box.y);
      const Float sharp = cover(*dots, xy(spot.at), Vec2(min(width, 0.25f)));
      const Vec2 inward = vec2(0.5f) - abs(xy(spot.at) - floor(xy(spot.at)) - vec2(0.5f));
      const Float inside = sharp * saturate(min(inward.x, inward.y) * (1 / kLeastFieldWidth));
      return on_ground(dots->colors, mix(inside, kPi * dots->radius * dots->radius, smoothstep(0.25f, 1.0f, width)));
    }
    return tiled_color(pattern, [&](const auto& box_mean) HWY_ATTR { return box_mean(xy(spot.at), xy(box)); });
  }

  Vec3 image_at(const ImagePattern& image, const Vec3& at, const Vec2& widths, const Spot& given) const {
    const Pyramid& pyramid = *image.pyramid;
    const float least = image.magnify == ImagePattern::Magnify::nearest ? 4 * kLeastFieldWidth / image.lod_scale : 0;
    const Footprint footprint{at,
                              {max(kImageWidthShare * widths.x, least / pyramid.width), 0.0f, 0.0f},
                              {0.0f, max(kImageWidthShare * widths.y, least / pyramid.height), 0.0f}};
    const bool own = image.minify == ImagePattern::Minify::ripmap || image.minify == ImagePattern::Minify::summed_area;
    const Rgba texels = image_value(image, own ? image.minify : ImagePattern::Minify::trilinear, footprint, active_);
    return image_channel(image, texels, pyramid.channels == 4 ? value(image.under, given) : texels.color);
  }

  Vec3 combined(const Texture& texture, Spot spot) const {
    const bool flat = spot.form == Site::Form::flat;
    const mat3 space_from_uvw = flat ? mat3(1) : glm::transpose(texture.uvw_from_space);
    spot.at = transform(space_from_uvw, spot.at);
    if (const auto* sum = std::get_if<Combination>(&texture.pattern)) {
      return combine(sum->operation, value(sum->a, spot), value(sum->b, spot), value(sum->amount, spot));
    }
    if (const auto* ramp = std::get_if<Ramp>(&texture.pattern)) {
      const Float input = as_number(value(ramp->input, spot));
      if (ramp->table) return value(*ramp->table, {{input, 0.5f, 0.0f}, 0.0f, Site::Form::flat, 1});
      return ramp_color(ramp->stops, input, ramp->steep() ? kLeastFieldWidth : 0);
    }
    const auto& warp = std::get<Warp>(texture.pattern);
    spot.at += transform(warp_matrix(warp, space_from_uvw, flat), value(warp.by, spot));
    return value(warp.texture, spot);
  }

  const FieldTexture& field_;
  const Spot& start_;
  Mask active_;
};

}  // namespace

Float sample_field(const FieldTexture& field, const Vec3& point, Float width, Mask active) {
  const Spot start{point, width, Site::Form::object, field.radius};
  return as_number(FieldLookup(field, start, active).value(field.paint, start));
}

ISOMARCH_LANES_END
