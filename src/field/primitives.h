// The leaves of a shape tree, each centred on its own origin. primitives.lanes.h leads to their formulas.
//
// Each has bounds(). One that gives parts of itself materials of their own also has `bool paints() const`.
#pragma once

#include <optional>
#include <variant>

#include "field/fractals.h"
#include "field/glsl_shape.h"
#include "field/gyroid.h"
#include "field/polyhedra.h"
#include "field/profiles.h"
#include "field/relief.h"
#include "field/solids.h"

namespace isomarch {

using Primitive = std::variant<HalfSpace, Sphere, Cuboid, Torus, Cylinder, Cone, Capsule, Ellipsoid, BoxFrame,
                               ChainLink, Platonic, SquarePyramid, Prism, Star, Polygon, Gyroid, Terrain, Mandelbulb,
                               Mandelbox, Julia, Menger, Sierpinski, GlslShape>;

// The primitive that this one becomes under a positive scale that differs by axis, if there is one.
std::optional<Primitive> stretched(const Primitive& primitive, const vec3& scale);

bool paints(const Primitive& primitive);
bool has_orbit(const Primitive& primitive);

}  // namespace isomarch
