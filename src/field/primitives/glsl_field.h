// A user's distance function, with what the renderer has to know of it and the function does not say.
#pragma once

#include <optional>
#include <span>
#include <string>

#include "field/primitives/glsl_shape.h"
#include "texture/lookup/glsl_function.h"

namespace isomarch {

struct GlslField {
  std::string name;  // for reports
  GlslFunction distance;
  std::optional<GlslFunction> material;
  std::optional<vec3> half_size;  // of a box that cuts the solid
  std::optional<double> given_lipschitz;
  Bounds bounds;
};

// Fills in the field's bounds, by sampling for whatever was not given. Throws InputError for an endless loop.
std::shared_ptr<const GlslField> surveyed(GlslField field);

// The field at any number of points, cut by its box, but with its NaNs.
ISOMARCH_KERNEL(std::vector<float> measure_glsl(const GlslField& field, std::span<const vec3> points))

}  // namespace isomarch
