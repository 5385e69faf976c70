// The value of each kind of pattern over a footprint in its own coordinates.
#include "math/elementary.lanes.h"
#include "texture/image/image_filter.lanes.h"
#include "texture/lookup/site.lanes.h"
#include "texture/lookup/survey.h"
#include "texture/pattern/noise.lanes.h"
#include "texture/pattern/tiles.lanes.h"

ISOMARCH_LANES_BEGIN
namespace {

Vec3 axis_widths(const Footprint& f) {
  const Vec3 squares = f.dx * f.dx + f.dy * f.dy;
  return max(Vec3(sqrt(squares.x), sqrt(squares.y), sqrt(squares.z)), kLeastBoxWidth);
}

Vec3 solid_checker(const Checker& checker, const Site& site) {
  constexpr float kMostBoxes = 8;
  constexpr float kBoxesPerCell = 6;
  // A hit lies within a fraction of the footprint of the true surface, on either side. So where a face coincides with a
  // cell boundary, move the point to the middle of the cell behind the face.
  const Axes<Vec3> axes = principal_axes(site.here.dx, site.here.dy);
  const Float depth = clamp(length(axes.minor), kInsideFace, 0.5f);
  const auto behind_face = [&](Float x, Float normal) HWY_ATTR {
    const Mask on_boundary = (abs(normal) > 0.9999f) & (abs(x - round(x)) <= depth);
    return select(on_boundary, round(x) - 0.5f * normal, x);
  };
  const Vec3& at = site.here.at;
  const Vec3 centre(behind_face(at.x, site.normal.x), behind_face(at.y, site.normal.y),
                    behind_face(at.z, site.normal.z));
  const Float count = clamp(ceil(length(axes.major) * kBoxesPerCell), 1.0f, kMostBoxes);
  const Float part = 1.0f / count;
  const Vec3 widths = axis_widths({centre, axes.major * part, axes.minor});
  Float sum = 0.0f;
  for (int i = 0, turns = most_turns(count, site.active); i < turns; i++) {
    const Float even = solid_checker_cover(fma(axes.major, middle_of_part(i, part), centre), widths);
    sum += select(static_cast<float>(i) < count, even, 0.0f);
  }
  return on_ground(checker.colors, sum * part);
}

Vec3 noise_color(const Noise& noise, const Site& site) {
  const Footprint& f = site.here;
  const Float value = noise.figured() ? noise_at(noise, f.at, max(length(f.dx), length(f.dy)), 1, site.active)
                                      : noise_over(noise, f, site.active);
  return mix(Vec3(noise.colors[0]), Vec3(noise.colors[1]), value);
}

Float measure_value(const Texture& texture, const SurfaceMeasure& measure, const Site& site) {
  if (measure.kind == SurfaceMeasure::Kind::orbit) return site.surface.orbit;
  if (measure.kind == SurfaceMeasure::Kind::height) return site.here.at.z;
  const SurfacePoint& point = texture.projector.space == TextureSpace::world ? site.surface.world : site.surface.object;
  const Vec3 normal = transform(texture.uvw_from_space, point.normal);
  return min(atan2(length(xy(normal)), normal.z) * (2 / kPi), 1.0f);
}

Vec3 image_color(const ImagePattern& image, const Site& site) {
  const Rgba value = image_value(image, image.minify, site.here, site.active, site.normals);
  Vec3 under = image.under.constant;
  const Mask shows = site.active & (value.alpha < 0.99999f);
  if (image.under.texture && image.channel != ImagePattern::Channel::a && any(shows)) {
    Site beneath = site.outer ? *site.outer : site;
    beneath.active = shows;
    under = select(shows, evaluate(image.under, beneath), under);
  }
  return image_channel(image, value, under);
}

// Returns a paint's value in `at`, and its finite differences along the two sides of the footprint in `dx` and `dy`.
Footprint value_and_changes(const Paint& paint, const Site& site) {
  const Vec3 value = evaluate(paint, site);
  const auto change = [&](const vec2& toward) HWY_ATTR {
    const Footprint world_part = part_of(site.world(), toward, vec2(1));
    Site beside = site.moved(part_of(site.here, toward, vec2(1)), site.normal);
    beside.world_part = &world_part;
    beside.active &= dot(site.here.dx, site.here.dx) + dot(site.here.dy, site.here.dy) > 0.0f;
    const Vec3 zero = vec3(0);
    return any(beside.active) ? select(beside.active, (evaluate(paint, beside) - value) * 2.0f, zero) : zero;
  };
  return {value, change({0.5f, 0}), change({0, 0.5f})};
}

// A steep ramp is averaged over the range that its input takes in the footprint, which keeps its edges smooth.
Vec3 ramp_value(const Ramp& ramp, const Site& site) {
  if (!ramp.table && !ramp.steep()) return ramp_color(ramp.stops, as_number(evaluate(ramp.input, site)));
  const Footprint varying = value_and_changes(ramp.input, site);
  const Float input = as_number(varying.at);
  const Float width = length(Vec2(as_number(varying.dx), as_number(varying.dy)));
  if (!ramp.table) return ramp_color(ramp.stops, input, width);
  const Footprint along{{input, 0.5f, 0.0f}, {width, 0.0f, 0.0f}, vec3(0)};
  Site in_table{site.surface, along, vec3(0, 0, 1), site.active, Site::Form::flat};
  in_table.world_part = site.world_part;
  return evaluate(*ramp.table, in_table);
}

Vec3 combination_value(const Combination& combination, const Site& site) {
  if (combination.operation != Combination::Operation::mix) {
    return combine(combination.operation, evaluate(combination.a, site), evaluate(combination.b, site), vec3(0));
  }
  const Vec3 amount = evaluate(combination.amount, site);
  const auto where_it_shows = [&](const Paint& paint, const Vec3& weight) HWY_ATTR {
    Site part = site.moved(site.here, site.normal);
    part.active &= dot(weight, weight) > 0.0f;
    const Vec3 zero = vec3(0);
    return any(part.active) ? select(part.active, evaluate(paint, part), zero) : zero;
  };
  return combine(combination.operation, where_it_shows(combination.a, Vec3(vec3(1)) - amount),
                 where_it_shows(combination.b, amount), amount);
}

// Evaluates a ramp, combination or warp.
Vec3 combined_value(const Texture& texture, const Site& in_pattern) {
  const bool flat = in_pattern.form == Site::Form::flat;
  const mat3 space_from_uvw = operands_from_pattern(texture, in_pattern);
  Site site =
      in_pattern.moved(transform(space_from_uvw, in_pattern.here), transform(space_from_uvw, in_pattern.normal));
  if (const auto* ramp = std::get_if<Ramp>(&texture.pattern)) return ramp_value(*ramp, site);
  if (const auto* combination = std::get_if<Combination>(&texture.pattern))
    return combination_value(*combination, site);
  const auto& warp = std::get<Warp>(texture.pattern);
  const Footprint shift = transform(warp.shift_matrix(space_from_uvw, flat), value_and_changes(warp.by, site));
  site.here = {site.here.at + shift.at, site.here.dx + shift.dx, site.here.dy + shift.dy};
  return evaluate(warp.texture, site);
}

}  // namespace

Vec3 evaluate_external(const Texture& texture, const Vec3& at, Mask active) {
  const PointPattern& function = *std::get<External>(texture.pattern).function;
  const Vec3 point = function.solid() ? transform(glm::transpose(texture.uvw_from_space), at) : at;
  float points[3 * kLanes];
  float colors[3 * kLanes] = {};
  store(point.x, points);
  store(point.y, points + kLanes);
  store(point.z, points + 2 * kLanes);
  function.evaluate(Isa::ISOMARCH_ISA, kLanes, to_bits(active), points, colors);
  const auto finite = [](Float x) HWY_ATTR { return select(is_finite(x), tamed(x), 0.0f); };
  return {finite(load(colors)), finite(load(colors + kLanes)), finite(load(colors + 2 * kLanes))};
}

Vec3 evaluate_pattern(const Texture& texture, const Site& in_pattern) {
  const Pattern& pattern = texture.pattern;
  const Site& site = in_pattern;
  if (const auto* checker = std::get_if<Checker>(&pattern); checker && texture.projector.solid()) {
    return solid_checker(*checker, site);
  }
  if (is_tiled(pattern)) return tiles_over(pattern, site.here, site.active, site.surface.thorough);
  if (const auto* image = std::get_if<ImagePattern>(&pattern)) return image_color(*image, site);
  if (const auto* noise = std::get_if<Noise>(&pattern)) return noise_color(*noise, site);
  if (const auto* measure = std::get_if<SurfaceMeasure>(&pattern)) return Vec3(measure_value(texture, *measure, site));
  if (const auto* gradient = std::get_if<Gradient>(&pattern)) {
    return gradient_color(*gradient, xy(site.here.at), xy(axis_widths(site.here)));
  }
  return texture.combines ? combined_value(texture, site) : evaluate_external(texture, site.here.at, site.active);
}

void pattern_at_points(const Texture& texture, std::span<const vec3> points, std::span<vec3> values) {
  const Int component = lane_index() * 3;
  for (size_t first = 0; first + kLanes <= points.size(); first += kLanes) {
    const float* from = &points[first].x;
    const Vec3 at(gather(from, component), gather(from + 1, component), gather(from + 2, component));
    const SurfacePoint point{at, vec3(0), vec3(0), vec3(0, 0, 1)};
    const Lookup surface{point, point, 0.0f, every_lane()};
    Site site = site_of(surface);
    if (!texture.projector.solid()) site.form = Site::Form::flat;
    const Vec3 value = evaluate_pattern(texture, site);
    float planes[3][kLanes];
    store(value.x, planes[0]);
    store(value.y, planes[1]);
    store(value.z, planes[2]);
    for (int i = 0; i < kLanes; i++) values[first + i] = {planes[0][i], planes[1][i], planes[2][i]};
  }
}

ISOMARCH_LANES_END
