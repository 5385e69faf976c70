// The shape tree: what a scene's objects are at one moment, before they are compiled to a tape.
#pragma once

#include <span>
#include <string>
#include <variant>
#include <vector>

#include "field/operators/csg.h"
#include "field/operators/modifiers.h"
#include "field/primitives/primitives.h"

namespace isomarch {

// A node's transform. The scale is applied first, then the rotation, then the translation.
struct Placement {
  dvec3 scale{1};
  dvec3 rotate_degrees{0};
  dvec3 translate{0};

  bool is_uneven() const { return largest(glm::abs(scale)) != smallest(glm::abs(scale)); }
  Affine with_scale(const dvec3& factors) const {
    return Affine{rotation(rotate_degrees), translate} * scaling(factors);
  }
  Affine parent_from_local() const { return with_scale(scale); }
};

using Form = std::variant<Primitive, Csg, Modifier>;

// How far a cutter (a shape that is subtracted) may be extended toward each side of its own frame. See open_cuts.h.
struct Overhang {
  vec3 below{0}, above{0};
  bool operator==(const Overhang&) const = default;
};

struct Shape {
  Form form;
  std::vector<Shape> children;
  Placement placement;
  int material = kInheritedMaterial;  // an index into the world's materials
  std::string name;
  Overhang overhang;
};

// Returns the primitive of that kind in a Shape, or in anything else with a `form`. Returns null for any other kind.
template <typename Kind>
auto* primitive_in(auto& node) {
  return std::get_if<Kind>(std::get_if<Primitive>(&node.form));
}

template <typename Kind>
auto* modifier_in(auto& node) {
  return std::get_if<Kind>(std::get_if<Modifier>(&node.form));
}

// The GLSL fields of the shapes and all their descendants, each once.
std::vector<const GlslField*> glsl_fields_in(std::span<const Shape> shapes);

}  // namespace isomarch
