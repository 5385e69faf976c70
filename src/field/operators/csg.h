// Constructive solid geometry (CSG): the nodes that combine their children, from left to right. Their formulas are in
// csg.lanes.h.
#pragma once

#include <span>

#include "field/bounds.h"

namespace isomarch {

struct Csg {
  enum class Kind { unite, intersect, subtract, morph };
  Kind kind = Kind::unite;
  float smooth = 0;
  float chamfer = 0;  // used only when `smooth` is 0
  float amount = 0;   // of a morph: how far from the first of its two children to the second, in 0..1
  float fillet = 0;   // the radius that rounds the creases, if there is no other blend; see evaluate/fillet.lanes.h

  // Returns the same operation for fields that are all `factor` times as large.
  Csg scaled(double factor) const {
    return {kind, static_cast<float>(smooth * factor), static_cast<float>(chamfer * factor), amount,
            static_cast<float>(fillet * factor)};
  }
  bool is_hard() const { return kind != Kind::morph && smooth == 0 && chamfer == 0 && fillet == 0; }
  bool is_hard_union() const { return kind == Kind::unite && is_hard(); }
  // Whether every child affects the result however far away it is, so that none can be pruned.
  bool is_whole() const { return kind == Kind::morph; }

  Bounds bounds(std::span<const Bounds> children) const;
  // Returns the most by which blending can lower the field below the minimum of the children's fields.
  double sag(size_t children) const;
  // Returns the margin that this operation adds for pruning. For any cutoff c, where the result is within c of 0, a
  // child whose field is above c + reach() does not affect it. See "Pruning" in docs/architecture.md.
  double reach(size_t children) const;
  // Whether the result is far from any surface wherever this child is. If so, pruning the child prunes the operation.
  bool needs(size_t child) const { return kind == Kind::intersect || (kind == Kind::subtract && child == 0); }
};

}  // namespace isomarch
