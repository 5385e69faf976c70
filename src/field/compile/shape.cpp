#include "field/compile/shape.h"

#include <algorithm>

namespace isomarch {
namespace {

void collect(std::span<const Shape> shapes, std::vector<const GlslField*>& fields) {
  for (const Shape& shape : shapes) {
    const auto* glsl = primitive_in<GlslShape>(shape);
    if (glsl != nullptr && std::ranges::count(fields, glsl->field.get()) == 0) fields.push_back(glsl->field.get());
    collect(shape.children, fields);
  }
}

}  // namespace

std::vector<const GlslField*> glsl_fields_in(std::span<const Shape> shapes) {
  std::vector<const GlslField*> fields;
  collect(shapes, fields);
  return fields;
}

}  // namespace isomarch
