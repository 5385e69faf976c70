// Profiles: 2D shapes, which operators/sweeps.h turns into solids.
//
// A profile is an ordinary shape tree that is evaluated only in the plane z = 0, so it has the same CSG operations and
// transforms as any other. Its circle is a Sphere and its rectangle a Cuboid. The shapes here do not depend on z.
#pragma once

#include <memory>
#include <vector>

#include "field/bounds.h"

namespace isomarch {

// One tip points along y.
struct Star {
  int points = 5;
  float radius = 0.5f;
  vec2 valley{0};  // the first inner corner clockwise from that tip

  static Star with_valleys_at(float inner_radius, int points, float radius);
  static Star regular_polygon(int sides, float radius);
  Bounds bounds() const;
};

// The corners may go either way round. Where the outline crosses itself, the even-odd rule says what is inside.
struct Polygon {
  std::shared_ptr<const std::vector<vec2>> corners;
  Bounds bounds() const;
};

}  // namespace isomarch
