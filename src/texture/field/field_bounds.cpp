// Computes the range and the Lipschitz bound of a field texture by interval arithmetic. Each step mirrors a step of the
// look-up in field_graph.cpp and field_texture.lanes.cpp.
#include <algorithm>
#include <cmath>
#include <utility>

#include "io/error.h"
#include "math/box.h"
#include "math/color.h"
#include "texture/field/field_texture.h"
#include "texture/image/pyramid.h"
#include "texture/lookup/definition.h"
#include "texture/lookup/survey.h"
#include "texture/pattern/noise_constants.h"

namespace isomarch {
namespace {

// The range of a colour and a bound on its slope, for each channel.
struct Bound {
  dvec3 least{0}, greatest{0}, slope{0};

  dvec3 span() const { return greatest - least; }
  dvec3 magnitude() const { return glm::max(glm::abs(least), glm::abs(greatest)); }
  Bound steeper(double by) const { return {least, greatest, slope * by}; }
  Bound joined(const dvec3& value) const { return {glm::min(least, value), glm::max(greatest, value), slope}; }
  Bound as_number() const {
    const auto number = [](const dvec3& color) { return dvec3(glm::dot(color, dvec3(kLuminanceWeights))); };
    return {number(least), number(greatest), number(slope)};
  }
};

Bound constant(const dvec3& value) { return {value, value}; }
Bound operator+(const Bound& a, const Bound& b) {
  return {a.least + b.least, a.greatest + b.greatest, a.slope + b.slope};
}
Bound operator*(const Bound& a, const Bound& b) {
  Bound product = constant(a.least * b.least)
                      .joined(a.least * b.greatest)
                      .joined(a.greatest * b.least)
                      .joined(a.greatest * b.greatest);
  product.slope = a.slope * b.magnitude() + b.slope * a.magnitude();
  return product;
}
Bound one_minus(const Bound& a) { return {1.0 - a.greatest, 1.0 - a.least, a.slope}; }

// A mix is linear in each of its three inputs, so its extremes lie at the eight corners of their ranges.
Bound mixed(const Bound& a, const Bound& b, const Bound& amount) {
  Bound result = constant(glm::mix(a.least, b.least, amount.least));
  for (int corner = 1; corner < 8; corner++) {
    result = result.joined(glm::mix(corner & 1 ? a.greatest : a.least, corner & 2 ? b.greatest : b.least,
                                    corner & 4 ? amount.greatest : amount.least));
  }
  result.slope = a.slope * one_minus(amount).magnitude() + b.slope * amount.magnitude() +
                 amount.slope * glm::max(glm::abs(b.greatest - a.least), glm::abs(a.greatest - b.least));
  return result;
}

Bound between(const ColorPair& colors, double slope) {
  return mixed(constant(colors[0]), constant(colors[1]), {dvec3(0), dvec3(1), dvec3(slope)});
}

double noise_slope(const Noise& noise, double width) {
  const Basis basis = basis_of(noise.kind);
  const auto octaves = [&](double scale) {
    double slope = 0;
    double amplitude = first_amplitude(noise);
    for (int octave = 0; octave < noise.octaves; octave++) {
      slope += amplitude * scale * basis.steepest * (1 - glm::smoothstep(0.0, 1.0, width * scale * basis.fineness));
      amplitude *= noise.gain;
      scale *= noise.lacunarity;
    }
    return slope;
  };
  if (noise.kind == Noise::Kind::marble) {
    // Per unit of phase, the side of a main vein has a slope of at most 2 x (0.7 x 16 + 0.3 x 3), and that of a faint
    // vein 2 x 0.4 x 16. The factors are those of marble() in texture/pattern/noise.lanes.cpp.
    const double main = 24.2 * (kMarbleVeins + kMarbleTurbulence * octaves(0.8));
    const double faint = 12.8 * (kMarbleVeins + 2 * kMarbleTurbulence * octaves(0.8));
    return std::max(main, faint) + 2 * basis.steepest + 0.3 * octaves(0.8);
  }
  if (noise.kind == Noise::Kind::wood) {
    // At the end of a growth ring the value falls by 0.6 over 0.15 of the ring's width, which is a slope of 4.
    return 4 * (1.1 * kWoodRings + kWoodTurbulence * octaves(1)) + 0.35 * octaves(1) +
           0.5 * basis.steepest * kWoodFibres;
  }
  return octaves(1);
}

Bound tiles_bound(const Texture& texture, double least_width) {
  const Pattern& pattern = texture.pattern;
  const double per_width = 1 / std::max<double>(least_width, kLeastFieldWidth / texture.frequency);
  if (const auto* checker = std::get_if<Checker>(&pattern)) {
    // The checker is a product of filtered square waves. Each wave has a slope only where its magnitude is below 1, so
    // the product is steepest at a corner of the blurred band.
    return between(checker->colors, per_width * std::sqrt(texture.projector.solid() ? 3 : 2));
  }
  if (const auto* stripes = std::get_if<Stripes>(&pattern)) return between(stripes->colors, per_width);
  if (const auto* grid = std::get_if<GridLines>(&pattern)) return between(grid->colors, per_width * std::sqrt(2));
  if (const auto* dots = std::get_if<Dots>(&pattern)) {
    return between(dots->colors, std::max(per_width, 4.0) + (dots->radius > 0.3f ? 1 / kLeastFieldWidth : 0));
  }
  const auto& bricks = std::get<Bricks>(pattern);
  const dvec3 darkest = bricks.colors[0] * (1 - bricks.variation);
  const Bound brick{darkest, bricks.colors[0], (dvec3(bricks.colors[0]) - darkest) * per_width * std::sqrt(2)};
  return mixed(constant(bricks.colors[1]), brick, {dvec3(0), dvec3(1), dvec3(per_width * std::sqrt(2))});
}

// The range and the slope bound of one of an image's four channels.
struct ChannelBound {
  double least, greatest, slope;
};

ChannelBound image_channel_bound(const ImagePattern& image, int channel, double width, const dvec2& stretch) {
  using Magnify = ImagePattern::Magnify;
  const Pyramid& pyramid = *image.pyramid;
  // Packed texels round by up to this much.
  const double rounding = pyramid.format == Pyramid::Format::floats ? 0 : 2e-5;
  ChannelBound bound{pyramid.least[channel] - rounding, pyramid.greatest[channel] + rounding, 0};
  const double span = bound.greatest - bound.least;
  const double texels = width * image.lod_scale * std::min(pyramid.width, pyramid.height);
  const auto finest =
      static_cast<size_t>(std::clamp(std::log2(std::max(texels, 1.0)) - 0.01, 0.0, pyramid.steepest.size() - 1.0));
  for (size_t level = finest; level < pyramid.steepest.size(); level++) {
    double sharpening = 1;
    if (level == 0 && image.magnify == Magnify::nearest) sharpening = 1 / (4 * kLeastFieldWidth);
    if (level == 0 && image.magnify == Magnify::smoothstep) sharpening = 1.5;
    if (level == 0 && image.magnify == Magnify::quintic) sharpening = 1.875;
    // Catmull-Rom's weights have magnitudes that sum to 5/4, and its derivative's to 3/2, along each side.
    if (level == 0 && image.magnify == Magnify::bicubic) sharpening = 1.875 * std::sqrt(2);
    bound.slope = std::max(bound.slope, pyramid.steepest[level][channel] * sharpening);
  }
  if (image.magnify == Magnify::bilinear && image.tiling == ImagePattern::Tiling::plain) {
    // Along one side the value changes by at most its whole span from texel to texel. That is the better bound for a
    // long image whose sides are stretched unequally, such as a label.
    const dvec2 along = glm::min(span * dvec2(pyramid.width, pyramid.height), bound.slope);
    bound.slope = std::min(bound.slope, glm::length(along * stretch));
  }
  if (image.magnify == Magnify::bicubic)
    bound = {bound.least - span * 9 / 32, bound.greatest + span * 9 / 32, bound.slope};
  if (image.tiling != ImagePattern::Tiling::plain) {
    // A tiling adds up to four copies and divides by the root of the sum of their squared weights, which at most
    // doubles the slope. The weights vary too, and kWeightSlope bounds how fast.
    constexpr double kWeightSlope = 12;
    bound.slope = 2 * bound.slope + span * kWeightSlope / (1 - 2 * image.blend);
  }
  if (pyramid.wrap[0] == Wrap::border || pyramid.wrap[1] == Wrap::border) {
    const double border = vec4(image.border, 1)[channel];
    const double step = std::max(bound.greatest - border, border - bound.least);
    const double per_edge = std::hypot(pyramid.width * stretch.x, pyramid.height * stretch.y) *
                            (image.magnify == Magnify::nearest ? image.lod_scale / (4 * kLeastFieldWidth) : 1);
    bound = {std::min(bound.least, border), std::max(bound.greatest, border), bound.slope + step * per_edge};
  }
  return bound;
}

// What is known about the coordinates at one step of a look-up; it mirrors Place in field_graph.cpp. All slopes
// are per unit of length in the field's own space.
struct Reach {
  double width;
  double radius;
  double stretch;  // the most that these coordinates change per unit of that length
  bool flat = false, in_world = false;
};

class Bounder {
 public:
  Bounder(const FieldTexture& field, const Reach& start, std::function<double(const Texture&)> share_of = {})
      : field_(field), start_(start), share_of_(std::move(share_of)) {}

  Bound bound(const Paint& paint, const Reach& reach) const {
    if (!paint.texture) return constant(paint.constant);
    return bound(*paint.texture, reach).steeper(share_of_ ? share_of_(*paint.texture) : 1);
  }

 private:
  Bound bound(const Texture& texture, const Reach& given) const {
    if (texture.pixelate || texture.blur)
      throw InputError("`pixelate` and `blur` work only on a surface's colour or material");
    const Projector& projector = texture.projector;
    const bool measures = std::holds_alternative<SurfaceMeasure>(texture.pattern);
    if (given.flat && !measures) return transformed(texture, given, given);
    Reach reach = given.flat ? start_ : given;
    if (projector.space == TextureSpace::world && !reach.in_world) {
      const dmat3& map = field_.world_from_object.linear;
      const double scale = glm::length(map[0]);
      reach = {start_.width * scale, start_.radius * scale, greatest_stretch(map), false, true};
    }
    reach.flat = !projector.solid();
    if (projector.linear()) return transformed(texture, reach, given);

    // The derivatives of the projection's angles grow toward the axis. Inside the core (see FieldTexture::radius) the
    // fade shrinks at the same rate, so their product stays bounded.
    const double per_core = reach.stretch / (kFieldCore * reach.radius);
    double blend_slope = per_core;
    if (projector.round()) {
      const bool spherical = projector.projection == TextureProjection::spherical;
      const double across = 1 / (2 * kPi * reach.radius);
      reach.width *= spherical ? across : std::min(across, 1.0);
      reach.stretch = spherical ? per_core / kPi : std::max(per_core / (2 * kPi), reach.stretch);
      blend_slope = per_core * std::hypot(1, 1 / (2 * kPi * kFieldSeam));
    } else {
      blend_slope += per_core * std::max(projector.sharpness, 1.0f) * 1.5;
    }
    Bound result = transformed(texture, reach, given);
    result.slope += result.span() * blend_slope;
    return result;
  }

  Bound transformed(const Texture& texture, Reach reach, const Reach& given) const {
    reach.width *= texture.plan.method == SamplingPlan::Method::point ? 0 : texture.stretch;
    reach.radius *= texture.stretch;
    reach.stretch *= texture.stretch;
    const Pattern& pattern = texture.pattern;
    if (texture.combines) return combined(pattern, reach);
    const double narrowest = reach.width * smallest(texture.axis_stretch);
    if (const auto* image = std::get_if<ImagePattern>(&pattern)) {
      reach.width = kImageWidthShare * narrowest;
      return image_bound(*image, reach, given, dvec2(texture.axis_stretch));
    }
    if (is_tiled(pattern)) return tiles_bound(texture, narrowest).steeper(reach.stretch);
    if (const auto* gradient = std::get_if<Gradient>(&pattern)) return between(gradient->colors, reach.stretch);
    if (const auto* noise = std::get_if<Noise>(&pattern)) {
      return between(noise->colors, noise_slope(*noise, reach.width) * reach.stretch);
    }
    if (const auto* measure = std::get_if<SurfaceMeasure>(&pattern)) {
      if (measure->kind != SurfaceMeasure::Kind::height) {
        throw InputError("`orbit` and `slope` are measured on a surface, so they cannot shape one or fill a cloud");
      }
      return {dvec3(-Box::kEndless), dvec3(Box::kEndless), dvec3(reach.stretch)};
    }
    constexpr double kMargin = 1.25;
    const SurveyedRange range = surveyed_range(texture);
    const dvec3 beyond = dvec3(range.greatest - range.least) * (kMargin - 1) / 2.0;
    return {dvec3(range.least) - beyond, dvec3(range.greatest) + beyond,
            dvec3(range.steepest) * kMargin * reach.stretch};
  }

  Bound image_bound(const ImagePattern& image, const Reach& reach, const Reach& given, const dvec2& stretch) const {
    Bound color;
    for (int channel = 0; channel < 3; channel++) {
      const ChannelBound part = image_channel_bound(image, channel, reach.width, stretch);
      color.least[channel] = part.least;
      color.greatest[channel] = part.greatest;
      color.slope[channel] = part.slope * reach.stretch;
    }
    const ChannelBound opacity = image_channel_bound(image, 3, reach.width, stretch);
    const Bound alpha{dvec3(opacity.least), dvec3(opacity.greatest), dvec3(opacity.slope * reach.stretch)};
    if (image.pyramid->channels == 4) color = color + bound(image.under, given) * one_minus(alpha);
    if (image.channel == ImagePattern::Channel::a) return alpha;
    if (image.channel == ImagePattern::Channel::rgb) return color;
    if (image.channel == ImagePattern::Channel::luma) return color.as_number();
    const int channel = static_cast<int>(image.channel) - static_cast<int>(ImagePattern::Channel::r);
    return {dvec3(color.least[channel]), dvec3(color.greatest[channel]), dvec3(color.slope[channel])};
  }

  Bound combined(const Pattern& pattern, Reach reach) const {
    if (const auto* sum = std::get_if<Combination>(&pattern)) {
      const Bound a = bound(sum->a, reach);
      const Bound b = bound(sum->b, reach);
      if (sum->operation == Combination::Operation::mix) return mixed(a, b, bound(sum->amount, reach));
      return sum->operation == Combination::Operation::add ? a + b : a * b;
    }
    if (const auto* warp = std::get_if<Warp>(&pattern)) {
      reach.stretch += std::abs(warp->amount) * glm::length(bound(warp->by, reach).slope);
      return bound(warp->texture, reach);
    }
    const auto& ramp = std::get<Ramp>(pattern);
    const double input_slope = bound(ramp.input, reach).as_number().slope.x;
    if (ramp.table) return bound(*ramp.table, {0, 1, input_slope, true});
    // A steep ramp is blurred, so the slopes of all segments that lie within one blur width of each other add up.
    const double width = ramp.steep() ? kLeastFieldWidth : 0;
    Bound result = constant(ramp.stops.front().color);
    for (size_t i = 1; i < ramp.stops.size(); i++) {
      dvec3 slope(0);
      for (size_t j = i; j < ramp.stops.size() && (j == i || ramp.stops[j - 1].at < ramp.stops[i].at + width); j++) {
        const double run = std::max<double>({ramp.stops[j].at - ramp.stops[j - 1].at, width, 1e-14});
        slope += dvec3(glm::abs(ramp.stops[j].color - ramp.stops[j - 1].color)) / run;
      }
      result = result.joined(ramp.stops[i].color);
      result.slope = glm::max(result.slope, slope * input_slope);
    }
    return result;
  }

  const FieldTexture& field_;
  Reach start_;
  std::function<double(const Texture&)> share_of_;
};

}  // namespace

FieldBounds field_bounds(const FieldTexture& field, double least_width) {
  const Reach start{least_width, field.radius, 1};
  const Bound bound = Bounder(field, start).bound(field.paint, start).as_number();
  return {bound.least.x, bound.greatest.x, bound.slope.x};
}

double lipschitz_with_shares(const FieldTexture& field, const std::function<double(const Texture&)>& share_of) {
  const Reach start{0, field.radius, 1};
  return Bounder(field, start, share_of).bound(field.paint, start).as_number().slope.x;
}

}  // namespace isomarch
