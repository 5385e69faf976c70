// Affine maps, and the placement of a scene's node as one.
#pragma once

#include <cmath>

#include "math/vector.h"

namespace isomarch {

struct Affine {
  dmat3 linear{1};
  dvec3 offset{0};

  dvec3 operator()(const dvec3& point) const { return linear * point + offset; }
  Affine operator*(const Affine& first) const { return {linear * first.linear, (*this)(first.offset)}; }
  Affine inverse() const {
    const dmat3 back = glm::inverse(linear);
    return {back, -(back * offset)};
  }
};

// Rotates counter-clockwise about the fixed x, y and z axes, in that order. Quarter turns are exact.
inline dmat3 rotation(const dvec3& degrees) {
  dmat3 result(1);
  for (int axis = 0; axis < 3; axis++) {
    if (degrees[axis] == 0) continue;
    const double angle = radians(std::fmod(degrees[axis], 360));
    const bool quarter = std::fmod(degrees[axis], 90) == 0;
    const double sine = quarter ? std::round(std::sin(angle)) : std::sin(angle);
    const double cosine = quarter ? std::round(std::cos(angle)) : std::cos(angle);
    const int u = (axis + 1) % 3;
    const int v = (axis + 2) % 3;
    dmat3 turn(1);
    turn[u][u] = turn[v][v] = cosine;
    turn[u][v] = sine;
    turn[v][u] = -sine;
    result = turn * result;
  }
  return result;
}

}  // namespace isomarch
