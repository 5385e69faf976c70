// Some rays are to see only some of the solids. Each such subset is a tape of its own, with the world's object numbers.
#pragma once

#include <memory>
#include <vector>

#include "field/compile/tape.h"
#include "world/world.h"

namespace isomarch {

// A sphere whose shadow is a closed form. In the tape's coordinates.
struct ShadowSphere {
  vec3 centre;
  float radius;
  bool fast;
};

// A tape is absent where the whole one serves.
struct Subsets {
  Subsets(const World& world, const Tape& whole, const dvec3& origin);

  std::vector<ShadowSphere> shadow_spheres;
  std::unique_ptr<const Tape> casters;  // all but those spheres
  // A ray inside glass either leaves `glass` or hits `opaque`. They are separate tapes because, in their union, a solid
  // would have no surface where it touches the glass.
  std::unique_ptr<const Tape> glass, opaque;
};

}  // namespace isomarch
