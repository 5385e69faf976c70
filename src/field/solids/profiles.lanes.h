// The exact distances to flat figures, and to the solids that are made of them.
#pragma once

#include <array>

#include "field/outline/arc_tree.lanes.h"
#include "field/solids/profiles.h"
#include "field/solids/solids.lanes.h"

ISOMARCH_LANES_BEGIN

HWY_INLINE Vec2 seen_from_above(const Vec3& p) { return {p.x, -p.z}; }

// A star is one half of a tip, seen in a kaleidoscope. Each mirror halves the angle that is left, so a few products
// take the place of any trigonometry.
class StarDistance {
 public:
  explicit StarDistance(const Star& star);

  HWY_INLINE Float operator()(const Vec2& point) const {
    Vec2 p(abs(point.x), point.y);
    for (int i = count_ - 1; i >= 0; i--) p = p - Vec2(mirrors_[i]) * (2.0f * max(dot(p, mirrors_[i]), 0.0f));
    const Vec2 from_tip(abs(p.x), p.y - radius_);
    return copysign(sqrt(squared_distance_to_segment(from_tip, side_)), cross(side_, from_tip));
  }

 private:
  // The normals of the lines that are 1, 2, 4 and so on half tips clockwise from y, within half a turn.
  std::array<real2, 32> mirrors_;
  int count_ = 0;
  Real radius_;
  real2 side_;
};

void evaluate(const Star& star, const Query& query, Floats& out);
inline void evaluate(const Outline& outline, const Query& query, Floats& out) { evaluate(*outline.tree, query, out); }

ISOMARCH_LANES_END
