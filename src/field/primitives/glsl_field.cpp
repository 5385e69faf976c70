#include "field/primitives/glsl_field.h"

#include <algorithm>

#include "field/survey/glsl_survey.h"

namespace isomarch {

Bounds GlslShape::bounds() const { return field->bounds; }

std::shared_ptr<const GlslField> surveyed(GlslField field) {
  const SampledField sample = [&field, isa = best_isa()](std::span<const vec3> points) {
    return ISOMARCH_DISPATCH(isa, measure_glsl)(field, points);
  };
  const Box box = field.half_size ? Box::around_origin(*field.half_size) : Box::everywhere();
  const std::vector<SurfaceSample> surface = find_surface(sample, box);
  field.bounds.box = field.half_size ? box : enclose(sample, surface);
  field.bounds.lipschitz =
      field.given_lipschitz ? std::max(*field.given_lipschitz, 1.0) : estimate_lipschitz(sample, surface);
  field.bounds.zero = Zero::unknown;
  field.cap = find_cap(sample);
  return std::make_shared<const GlslField>(std::move(field));
}

}  // namespace isomarch
