// Evaluates field textures. Every step here has a counterpart in field_bounds.cpp, which bounds its range and slope.
#include "texture/field/field_texture.lanes.h"

#include <bit>

#include "math/elementary.lanes.h"
#include "math/packed_lanes.lanes.h"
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
};

HWY_INLINE Spot mapped(const SpotMap& map, const Spot& spot) {
  const mat3& m = map.linear;
  return {fma(m[0], spot.at.x, fma(m[1], spot.at.y, fma(m[2], spot.at.z, map.offset))), spot.width * map.stretch};
}

HWY_INLINE Spot in_pattern(const FieldNode& node, const Spot& from) {
  const Spot spot = mapped(node.to_pattern, from);
  return {tamed(spot.at), tamed(spot.width)};
}

// A few vectors that go through the graph together. One alone would keep the processor waiting for each node's result.
struct Batch {
  static constexpr int kMostVectors = 4;
  int size;
  const Spot* start;  // the look-up's own points
  const Spot* given;  // those that the node is given
  const Mask* active;

  HWY_INLINE Batch only(int v) const { return {1, start + v, given + v, active + v}; }
  HWY_INLINE Batch at(const Spot* spots) const { return {size, start, spots, active}; }
};

class FieldLookup {
 public:
  explicit FieldLookup(const FieldTexture& field) : graph_(field.graph.data()) {}

  // Writes the node's value for each vector of the batch.
  HWY_NOINLINE void evaluate(const FieldNode& node, const Batch& batch, Vec3* values) const {
    if (node.texture == nullptr) {
      for (int v = 0; v < batch.size; v++) values[v] = Vec3(node.constant);
      return;
    }
    const Spot* from = node.restarts ? batch.start : batch.given;
    if (!node.curve) return pattern(node, from, batch, values);
    for (int v = 0; v < batch.size; v++) values[v] = on_curve(node, *node.curve, from[v], batch.only(v));
  }

 private:
  HWY_INLINE void operand(const FieldNode& node, int slot, const Batch& batch, Vec3* values) const {
    evaluate(graph_[node.operands[slot]], batch, values);
  }

  // This and other_pattern() take a batch of one vector.
  HWY_NOINLINE Vec3 on_curve(const FieldNode& node, const FieldNode::Curve& curve, const Spot& from,
                             const Batch& one) const {
    const Mask active = *one.active;
    const Texture& texture = *node.texture;
    const Projector& projector = texture.projector;
    const bool spherical = projector.projection == TextureProjection::spherical;
    const auto flat_value = [&](const Spot& flat) HWY_ATTR {
      Vec3 value;
      pattern(node, &flat, one, &value);
      return value;
    };
    Spot spot = mapped(curve.to_uvw, from);
    spot.at = upright_from_uvw(spot.at);
    if (projector.round()) {
      const float across = 1 / (2 * kPi * curve.radius);
      spot.width *= spherical ? across : std::min(across, 1.0f);
    }
    const Float out = projector.round() ? length(Vec2(spot.at.x, spot.at.z)) : length(spot.at);
    const Vec3 outer =
        projector.round() ? wrapped_round(projector, spot, active, flat_value) : on_faces(projector, spot, flat_value);
    const Float share = out * (1 / (kFieldCore * curve.radius));
    if (!any(active & (share < 1.0f))) return outer;
    // Near the axis, fade to a value that depends only on the height (for a sphere, toward the nearer pole), so that a
    // planet keeps its polar caps.
    Spot core{vec3(0.5f, 0.5f, 0), spot.width};
    if (projector.round()) {
      core.at.y = spherical
                      ? clamp(fma(spot.at.y, 0.5f / curve.radius, 0.5f), texture.pole_margin, 1 - texture.pole_margin)
                      : spot.at.y;
    }
    return select(share < 1.0f, mix(flat_value(core), outer, share), outer);
  }

  template <class FlatValue>
  static Vec3 wrapped_round(const Projector& projector, const Spot& upright, Mask active, const FlatValue& flat_value) {
    Spot spot{round_coordinates(projector.projection, upright.at), upright.width};
    const Vec3 here = flat_value(spot);
    const Float past = (spot.at.x - (1 - kFieldSeam)) * (1 / kFieldSeam);
    if (!any(active & (past > 0.0f))) return here;
    spot.at.x -= 1.0f;
    return select(past > 0.0f, mix(here, flat_value(spot), past), here);
  }

  template <class FlatValue>
  static Vec3 on_faces(const Projector& projector, const Spot& upright, const FlatValue& flat_value) {
    const Float parts[3] = {upright.at.x, upright.at.y, upright.at.z};
    const Float per_most = 1.0f / max(largest(abs(upright.at)), 1e-30f);
    Vec3 sum = vec3(0);
    Float total = 1e-30f;
    for (int axis = 0; axis < 3; axis++) {
      const Float weight = pow(abs(parts[axis]) * per_most, std::max(projector.sharpness, 1.0f));
      sum = fma(flat_value({on_face(upright.at, axis, copysign(1.0f, parts[axis])), upright.width}), weight, sum);
      total += weight;
    }
    return sum / total;
  }

  // `from` has the points that the node's `to_pattern` takes.
  HWY_INLINE void pattern(const FieldNode& node, const Spot* from, const Batch& batch, Vec3* values) const {
    if (node.texture->combines) return combined(node, batch.at(from), values);
    if (const auto* noise = std::get_if<Noise>(&node.texture->pattern))
      return noise_colors(node, *noise, batch.at(from), values);
    for (int v = 0; v < batch.size; v++) {
      const Vec3 value =
          any(batch.active[v]) ? other_pattern(node, in_pattern(node, from[v]), batch.only(v)) : Vec3(vec3(0));
      values[v] = {value.x, value.y, value.z};
    }
  }

  HWY_INLINE static void noise_colors(const FieldNode& node, const Noise& noise, const Batch& batch, Vec3* values) {
    NoiseSpot spots[Batch::kMostVectors];
    for (int v = 0; v < batch.size; v++) {
      const Spot spot = in_pattern(node, batch.given[v]);
      spots[v].at = {spot.at.x, spot.at.y, spot.at.z};
      spots[v].width = spot.width * kFadedWidth;
      spots[v].active = batch.active[v];
    }
    noise_at(noise, {spots, static_cast<size_t>(batch.size)}, kLeastCellBlend);
    for (int v = 0; v < batch.size; v++) values[v] = mix(Vec3(noise.colors[0]), Vec3(noise.colors[1]), spots[v].value);
  }

  HWY_NOINLINE Vec3 other_pattern(const FieldNode& node, const Spot& spot, const Batch& one) const {
    const Texture& texture = *node.texture;
    const Pattern& pattern = texture.pattern;
    // A pattern that is drawn out along one axis has fewer cells to a pixel that way.
    const Vec3 widths = Vec3(texture.axis_stretch) * spot.width;
    if (const auto* image = std::get_if<ImagePattern>(&pattern))
      return image_at(node, *image, spot.at, xy(widths), one);
    if (std::holds_alternative<SurfaceMeasure>(pattern)) return Vec3(spot.at.z);
    if (std::holds_alternative<External>(pattern)) return evaluate_external(texture, spot.at, *one.active);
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

  Vec3 image_at(const FieldNode& node, const ImagePattern& image, const Vec3& at, const Vec2& widths,
                const Batch& one) const {
    const Pyramid& pyramid = *image.pyramid;
    const float least = image.magnify == ImagePattern::Magnify::nearest ? 4 * kLeastFieldWidth / image.lod_scale : 0;
    const Footprint footprint{at,
                              {max(kImageWidthShare * widths.x, least / pyramid.width), 0.0f, 0.0f},
                              {0.0f, max(kImageWidthShare * widths.y, least / pyramid.height), 0.0f}};
    const bool own = image.minify == ImagePattern::Minify::ripmap || image.minify == ImagePattern::Minify::summed_area;
    const Rgba texels =
        image_value(image, own ? image.minify : ImagePattern::Minify::trilinear, footprint, *one.active);
    Vec3 under = texels.color;
    if (pyramid.channels == 4) operand(node, 0, one, &under);
    return image_channel(image, texels, under);
  }

  HWY_NOINLINE void combined(const FieldNode& node, const Batch& batch, Vec3* values) const {
    const Pattern& pattern = node.texture->pattern;
    if (const auto* sum = std::get_if<Combination>(&pattern)) return combination(node, sum->operation, batch, values);
    Spot spots[Batch::kMostVectors];
    const auto* ramp = std::get_if<Ramp>(&pattern);
    if (ramp == nullptr) {
      // A warp.
      operand(node, 1, batch, values);
      for (int v = 0; v < batch.size; v++) {
        spots[v] = in_pattern(node, batch.given[v]);
        spots[v].at += transform(node.shift, values[v]);
      }
      return operand(node, 0, batch.at(spots), values);
    }
    operand(node, 0, batch, values);
    if (ramp->table) {
      for (int v = 0; v < batch.size; v++) spots[v] = {{as_number(values[v]), 0.5f, 0.0f}, 0.0f};
      return operand(node, 1, batch.at(spots), values);
    }
    const bool steep = ramp->steep();
    for (int v = 0; v < batch.size; v++) {
      const Float input = as_number(values[v]);
      values[v] = steep ? ramp_color(ramp->stops, input, kLeastFieldWidth) : ramp_color(ramp->stops, input);
    }
  }

  // An operand is read only where its weight is not 0, and counts as 0 elsewhere.
  HWY_INLINE void combination(const FieldNode& node, Combination::Operation operation, const Batch& batch,
                              Vec3* values) const {
    const Vec3 zero = vec3(0);
    // It does not show where all three of the `weights` are `idle_weight`.
    const auto where_it_shows = [&](int slot, const Vec3* weights, float idle_weight, Vec3* out) HWY_ATTR {
      Mask shows[Batch::kMostVectors];
      for (int v = 0; v < batch.size; v++)
        shows[v] = batch.active[v] & (largest(abs(weights[v] - vec3(idle_weight))) > 0.0f);
      operand(node, slot, {batch.size, batch.start, batch.given, shows}, out);
      for (int v = 0; v < batch.size; v++) out[v] = select(shows[v], out[v], zero);
    };
    Vec3 b[Batch::kMostVectors];
    if (operation == Combination::Operation::mix) {
      Vec3 amount[Batch::kMostVectors];
      operand(node, 2, batch, amount);
      where_it_shows(0, amount, 1, values);
      where_it_shows(1, amount, 0, b);
      for (int v = 0; v < batch.size; v++) values[v] = combine(operation, values[v], b[v], amount[v]);
      return;
    }
    operand(node, 0, batch, values);
    if (operation == Combination::Operation::add) {
      operand(node, 1, batch, b);
    } else {
      where_it_shows(1, values, 0, b);
    }
    for (int v = 0; v < batch.size; v++) values[v] = combine(operation, values[v], b[v], zero);
  }

  const FieldNode* graph_;
};

// Samples each vector that holds any of the lanes. `values` may be `widths`.
void sample_vectors(const FieldTexture& field, const Points& points, const Floats& widths, LaneSet lanes,
                    Floats& values) {
  while (lanes != 0) {
    Spot spots[Batch::kMostVectors];
    Mask active[Batch::kMostVectors];
    int firsts[Batch::kMostVectors];
    int size = 0;
    for (; lanes != 0 && size < Batch::kMostVectors; size++) {
      const int i = firsts[size] = *vectors_in(lanes);
      spots[size] = {load(points, i), load(widths, i)};
      active[size] = load(lanes, i);
      lanes &= ~whole_vector(i);
    }
    Vec3 colors[Batch::kMostVectors];
    FieldLookup(field).evaluate(field.graph.back(), {size, spots, spots, active}, colors);
    for (int v = 0; v < size; v++) store(as_number(colors[v]), values, firsts[v]);
  }
}

}  // namespace

Float sample_field(const FieldTexture& field, const Vec3& point, Float width, Mask active) {
  const Spot start{{point.x, point.y, point.z}, width};
  Vec3 color;
  FieldLookup(field).evaluate(field.graph.back(), {1, &start, &start, &active}, &color);
  return as_number(color);
}

void sample_field(const FieldTexture& field, const Points& points, const Floats& widths, LaneSet lanes,
                  Floats& values) {
  int vectors = 0;
  for ([[maybe_unused]] const int i : vectors_in(lanes)) vectors++;
  if (std::popcount(lanes) > (vectors - 1) * kLanes) return sample_vectors(field, points, widths, lanes, values);
  // Packing the lanes together saves a vector.
  const PackedLanes packing(lanes);
  Points packed_points;
  Floats packed;
  packing.pack(points, packed_points);
  packing.pack(widths, packed);
  sample_vectors(field, packed_points, packed, packing.lanes(), packed);
  for (const int i : vectors_in(lanes)) store(0.0f, values, i);
  packing.unpack(packed, values);
}

ISOMARCH_LANES_END
