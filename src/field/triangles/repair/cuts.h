// Cutting a triangle along the lines where others pass through it or stand on it.
#pragma once

#include <functional>
#include <span>

#include "field/triangles/surface.h"

namespace isomarch::triangles {

// A triangle, and the cuts that have been found in it. Lengths up to `tolerance` count as 0.
class CutTriangle {
 public:
  struct Cut {
    dvec3 from, to;
    uint32_t shell;  // of the triangle that made it
  };
  using Piece = std::vector<dvec3>;  // a convex polygon

  CutTriangle(const Triangle& triangle, double tolerance);

  // Notes the line along which the other triangle meets this one, if there is one. It may lie along an edge.
  void meet(const Triangle& other, uint32_t shell);
  bool is_met() const { return !cuts_.empty(); }

  // It has unit length, unless the triangle has no area.
  const dvec3& normal() const { return normal_; }

  // Pieces that cover the triangle, and that no cut passes through. On the way `is_dropped` is shown the larger pieces
  // that still have several cuts, and may discard them. A triangle that would need a vast number of pieces leaves some
  // uncut, and gives those in `uncut`.
  std::vector<Piece> pieces(const std::function<bool(const Piece&, std::span<const Cut>)>& is_dropped,
                            std::vector<Piece>& uncut) const;

 private:
  Triangle triangle_;
  dvec3 normal_;
  double tolerance_;
  std::vector<Cut> cuts_;
};

}  // namespace isomarch::triangles
