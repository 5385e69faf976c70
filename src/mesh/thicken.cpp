#include "mesh/thicken.h"

#include <algorithm>

#include "field/primitives/glsl_field.h"
#include "field/survey/glsl_survey.h"

namespace isomarch::meshing {
namespace {

// Whether the function is negative just below a fair share of its surface.
bool has_inside(const GlslField& field, float cell, Isa isa) {
  const SampledField sample = [&](std::span<const vec3> points) {
    return ISOMARCH_DISPATCH(isa, measure_glsl)(field, points);
  };
  const std::vector<SurfaceSample> surface =
      find_surface(sample, field.half_size ? field.bounds.box : Box::everywhere());
  std::vector<vec3> points;
  for (const SurfaceSample& each : surface) {
    for (const float depth : {cell / 2, cell / 16, cell / 128}) points.push_back(each.position - each.normal * depth);
  }
  const size_t negative = std::ranges::count_if(sample(points), [](float value) { return value < 0; });
  return 10 * negative >= surface.size();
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
    if (zero == Zero::rough || (glsl != nullptr && !has_inside(*glsl->field, static_cast<float>(own_cell), isa))) {
      shape = Shape{Modifier(Offset{static_cast<float>(cell / 2)}), {shape}};
    }
  }
}

}  // namespace isomarch::meshing
