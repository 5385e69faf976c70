// Profiles: 2D shapes, which operators/sweeps.h turns into solids.
//
// A profile is an ordinary shape tree that is evaluated only in the plane z = 0, so it has the same CSG operations and
// transforms as any other. Its circle is a Sphere and its rectangle a Cuboid. The shapes here do not depend on z.
#pragma once

#include <memory>
#include <span>

#include "field/bounds.h"

namespace isomarch {

struct Arc;
class ArcTree;

// One tip points along y.
struct Star {
  int points = 5;
  float radius = 0.5f;
  vec2 valley{0};          // the first inner corner clockwise from that tip
  dvec2 valley_way{0, 1};  // the unit vector toward it

  static Star with_valleys_at(float inner_radius, int points, float radius);
  static Star regular_polygon(int sides, float radius);
  Bounds bounds() const;
};

// Any figure whose edge is made of lines and circular arcs: a polygon, a path or a text. Where the edge crosses itself,
// the even-odd rule says what is inside.
struct Outline {
  std::shared_ptr<const ArcTree> tree;

  // The arcs form closed loops.
  static Outline of(std::span<const Arc> arcs);
  // The corners may go either way round.
  static Outline polygon(std::span<const vec2> corners);
  Bounds bounds() const;
};

}  // namespace isomarch
