// A tube: all that a ball passes through as it moves along a curve, and perhaps changes its size.
#pragma once

#include <array>
#include <memory>
#include <span>
#include <vector>

#include "field/bounds.h"
#include "field/bvh.h"

namespace isomarch {

struct Tube {
  enum class Curve { spline, linear };

  // A stretch that is so nearly straight that the place nearest to a point is easy to find.
  struct Piece {
    // The ball is the sum of terms[n] x t^n, for t from 0 to 1. Its centre is xyz, and its radius w.
    std::array<glm::dvec4, 4> terms;
    // Its field differs by at most this from that of the straight piece with the same ends. It is 0 for a straight one.
    float bulge;
    int steps;  // of Newton's method, that find the nearest ball as well as floats can
  };

  struct Body {
    std::vector<Piece> pieces;
    Bvh bvh;                   // over the paths of the centre; a leaf's `member` is its piece
    std::vector<float> radii;  // the greatest under each node of the BVH
    Box box;
    float rounding;  // bounds the error of a distance that is found in floats, near the tube
  };

  std::shared_ptr<const Body> body;

  // Each ball is a centre and a radius, and there is at least one.
  static Tube through(std::span<const glm::dvec4> balls, Curve curve, bool closed);
  Bounds bounds() const { return {body->box}; }
};

}  // namespace isomarch
