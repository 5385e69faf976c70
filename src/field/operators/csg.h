// The nodes that combine their children, from left to right. Their formulas are in join.lanes.h.
#pragma once

#include <span>

#include "field/bounds.h"

namespace isomarch {

struct Csg {
  enum class Kind { unite, intersect, subtract, morph };
  Kind kind = Kind::unite;
  float smooth = 0;
  float chamfer = 0;  // only where smooth is 0
  float amount = 0;   // of a morph: how far from the first of its two children to the second, in 0..1

  // The same join, among fields that are all `factor` times as large.
  Csg scaled(double factor) const {
    return {kind, static_cast<float>(smooth * factor), static_cast<float>(chamfer * factor), amount};
  }
  bool is_hard() const { return kind != Kind::morph && smooth == 0 && chamfer == 0; }
  bool is_hard_union() const { return kind == Kind::unite && is_hard(); }
  // Whether every child shapes it, however far away.
  bool is_whole() const { return kind == Kind::morph; }

  Bounds bounds(std::span<const Bounds> children) const;
  // The most by which the join's field is below all its children's.
  double sag(size_t children) const;
  // Where the join's field is within c of 0, a child whose field is above c + reach() does not shape it.
  double reach(size_t children) const;
  // Whether the join is far from any surface wherever this child is.
  bool needs(size_t child) const { return kind == Kind::intersect || (kind == Kind::subtract && child == 0); }
};

}  // namespace isomarch
