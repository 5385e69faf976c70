// Short ways to write shapes in tests.
#pragma once

#include <utility>
#include <vector>

#include "field/evaluate/measure.h"
#include "texture/lookup/definition.h"

namespace isomarch {

inline Shape leaf(const Primitive& primitive, const dvec3& at = dvec3(0), const dvec3& rotate_degrees = dvec3(0)) {
  return {.form = primitive, .placement = {.rotate_degrees = rotate_degrees, .translate = at}};
}

inline Shape joined(Csg::Kind kind, float smooth, std::vector<Shape> children) {
  return {.form = Csg{kind, smooth}, .children = std::move(children)};
}

inline Shape modified(const Modifier& modifier, Shape child) { return {modifier, {std::move(child)}}; }

inline Outline polygon(const std::vector<vec2>& corners) { return Outline::polygon(corners); }

inline std::shared_ptr<const HeightMap> noise_relief(const Noise& noise, double size) {
  const Paint paint{.texture = make_texture({noise, {.size = dvec3(size)}})};
  return make_height_map({paint}, survey_height_map(paint));
}

inline Shape painted(Shape shape, int material) {
  shape.material = material;
  return shape;
}

// The shape's own field, before any correction of its shortfall.
inline std::vector<float> field_at(Isa isa, const Shape& shape, std::span<const vec3> points, float width = 0) {
  const Shape whole = modified(Offset{}, shape);
  std::vector<float> values;
  for (const Measurement& found : measure(isa, Tape({&whole, 1}, dvec3(0)), points, width))
    values.push_back(found.field);
  return values;
}

inline double distance_to(Isa isa, const Shape& shape, const dvec3& point) {
  const vec3 at(point);
  return measure(isa, Tape({&shape, 1}, dvec3(0)), {&at, 1}).front().distance;
}

}  // namespace isomarch
