#include "mesh/thicken.h"

#include <algorithm>

#include "field/primitives/glsl_field.h"
#include "field/survey/glsl_survey.h"

namespace isomarch::meshing {
namespace {

// How far a surface is moved out, in cells. One with nothing behind it needs a wall that the lattice cannot miss. One
// with zeros behind it only needs room to read its normals.
constexpr double kWallMargin = 0.5, kPlateauMargin = 1.0 / 16;

// Whether the function is negative just below a fair share of its surface.
bool has_inside(const SampledField& field, std::span<const SurfaceSample> surface, float cell) {
  std::vector<vec3> points;
  for (const SurfaceSample& each : surface) {
    for (const float depth : {cell / 2, cell / 16, cell / 128}) points.push_back(each.position - each.normal * depth);
  }
  const size_t negative = std::ranges::count_if(field(points), [](float value) { return value < 0; });
  return 10 * negative >= surface.size();
}

// Whether the function is 0 throughout some part of the solid, as `length(max(abs(p) - size, 0.))` is. The points are
// scattered, so that they do not all lie on one face or ghost.
bool has_plateau(const SampledField& field, std::span<const SurfaceSample> surface, float cell) {
  constexpr size_t kPointsToSample = 4;
  SurveyRandom random;
  std::vector<vec3> points;
  for (const SurfaceSample& each : surface) {
    for (size_t k = 0; k < kPointsToSample; k++) {
      points.push_back(each.position + (random.direction() / 2.0f - each.normal) * (cell / 4));
    }
  }
  const std::vector<float> values = field(points);
  return std::search_n(values.begin(), values.end(), kPointsToSample, 0.0f) != values.end();
}

double margin_of(const GlslField& glsl, float cell, Isa isa) {
  const SampledField field = [&](std::span<const vec3> points) {
    return ISOMARCH_DISPATCH(isa, measure_glsl)(glsl, points);
  };
  const std::vector<SurfaceSample> surface = find_surface(field, glsl.half_size ? glsl.bounds.box : Box::everywhere());
  if (!has_inside(field, surface, cell)) return kWallMargin;
  return has_plateau(field, surface, cell) ? kPlateauMargin : 0;
}

}  // namespace

void thicken_rough_shapes(std::vector<Shape>& shapes, double cell, Isa isa) {
  for (Shape& shape : shapes) {
    const double own_cell = cell / smallest(glm::abs(shape.placement.scale));
    thicken_rough_shapes(shape.children, own_cell, isa);
    const auto* primitive = std::get_if<Primitive>(&shape.form);
    if (primitive == nullptr) continue;
    const auto* glsl = primitive_in<GlslShape>(shape);
    const Zero zero = std::visit([](const auto& kind) { return kind.bounds().zero; }, *primitive);
    double margin = zero == Zero::rough ? kWallMargin : 0;
    if (margin == 0 && glsl != nullptr) margin = margin_of(*glsl->field, static_cast<float>(own_cell), isa);
    if (margin > 0) shape = Shape{Modifier(Offset{static_cast<float>(margin * cell)}), {shape}};
  }
}

}  // namespace isomarch::meshing
