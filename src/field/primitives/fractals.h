// The fractals. Each also supplies textures with an orbit trap: a value in 0..1 gathered while a point is iterated.
#pragma once

#include <type_traits>

#include "field/bounds.h"

namespace isomarch {

// Mandelbulb, Mandelbox and Julia are escape-time fractals. Their fields are distance estimates from the derivative of
// the iterated map. A step of that length crosses no surface, but the field may change faster than a true distance.
struct Mandelbulb {
  float power = 8;
  int iterations = 8;
  Bounds bounds() const;
};

// Tom Lowe's Mandelbox.
struct Mandelbox {
  float factor = -1.5f;  // its absolute value is above 1
  float fold = 1;
  float min_radius = 0.5f;  // at most fixed_radius
  float fixed_radius = 1;
  int iterations = 12;
  float half_size() const { return 2 * fold * (factor > 0 ? (factor + 1) / (factor - 1) : 1); }
  Bounds bounds() const { return {.box = Box::around_origin(dvec3(half_size())), .zero = Zero::rough}; }
};

// The Julia set of the quaternion map z^2 + c, sliced where the fourth component of z is 0. The real part is x.
struct Julia {
  vec4 c{-0.2f, 0.6f, 0.2f, 0.2f};
  int iterations = 10;
  // Beyond this, every orbit grows.
  float escape_radius() const;
  Bounds bounds() const { return {.box = Box::around_origin(dvec3(escape_radius())), .rise = 0, .zero = Zero::rough}; }
};

struct Menger {
  float half_size = 0.5f;
  int iterations = 4;
  Bounds bounds() const { return {Box::around_origin(dvec3(half_size))}; }
};

// A Sierpinski tetrahedron. It lies within the Platonic tetrahedron of the same radius.
struct Sierpinski {
  float radius = 1;
  int iterations = 5;
  Bounds bounds() const { return {Box::around_origin(dvec3(radius))}; }
};

template <typename Kind>
inline constexpr bool kHasOrbit =
    std::is_same_v<Kind, Mandelbulb> || std::is_same_v<Kind, Mandelbox> || std::is_same_v<Kind, Julia> ||
    std::is_same_v<Kind, Menger> || std::is_same_v<Kind, Sierpinski>;

}  // namespace isomarch
