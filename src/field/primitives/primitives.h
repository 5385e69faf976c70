// The leaves of a shape tree, each centred on its own origin. primitives.lanes.h leads to their formulas.
//
// Each has bounds(). One that gives parts of itself materials of their own also has `bool paints() const`.
#pragma once

#include <optional>
#include <variant>

#include "field/primitives/fractals.h"
#include "field/primitives/glsl_shape.h"
#include "field/primitives/gyroid.h"
#include "field/primitives/height_map.h"
#include "field/primitives/mesh_shape.h"
#include "field/solids/polyhedra.h"
#include "field/solids/profiles.h"
#include "field/solids/screws.h"
#include "field/solids/solids.h"
#include "field/tube/tube.h"

namespace isomarch {

using Primitive = std::variant<HalfSpace, Sphere, Cuboid, Torus, Cylinder, Cone, Capsule, Ellipsoid, BoxFrame,
                               ChainLink, Platonic, SquarePyramid, Prism, Star, Outline, Tube, Helix, Thread, Gyroid,
                               Terrain, Mandelbulb, Mandelbox, Julia, Menger, Sierpinski, GlslShape, MeshShape>;

// The material index of a node that inherits its parent's material.
inline constexpr int kInheritedMaterial = -1;

// The primitive that this one becomes under a positive scale that differs by axis, if there is one.
std::optional<Primitive> stretched(const Primitive& primitive, const vec3& scale);

// Whether its formula has loops, trigonometry or look-ups.
bool is_costly(const Primitive& primitive);
// Whether it is convex, and rays can meet it in closed form; see evaluate/hull.lanes.h.
bool has_hull(const Primitive& primitive);
bool paints(const Primitive& primitive);
bool has_orbit(const Primitive& primitive);

}  // namespace isomarch
