// The glowing shapes of a world, as lights that the `path` integrator can aim at.
//
// A distance field gives no way to pick a point on its surface. So each glowing shape is wrapped in proxies, which are
// boxes and ellipsoids, and rays are aimed at those. The ray is then traced, and reads the true emission. A proxy that
// is loose, or missing, thus only adds noise.
#pragma once

#include <vector>

#include "math/isa.h"
#include "world/world.h"

namespace isomarch {

// The cube from -1 to 1, or the unit ball, under an affine map. Lanes gather its members, so they are all floats.
struct EmitterProxy {
  vec3 centre;
  mat3 axes, inverse;
  float is_ball;  // 1 or 0
};

// A node of the light BVH (Conty Estevez and Kulla 2018), bounded by a ball. Lanes gather its members too.
struct EmitterNode {
  vec3 centre;
  float squared_radius;
  float power;  // a share of the whole
  // The index of the first of its two children, which are neighbours; or, in a leaf, -1 less that of its proxy.
  float link;
};

struct Emitters {
  std::vector<EmitterProxy> proxies;
  std::vector<EmitterNode> nodes;  // the root is first

  bool empty() const { return nodes.empty(); }
};

// `origin` is that of the tape's coordinates.
Emitters make_emitters(Isa isa, const World& world, const dvec3& origin);

}  // namespace isomarch
