// Finds the glowing surfaces in the shape tree, and wraps them in boxes and ellipsoids.
#pragma once

#include <span>
#include <vector>

#include "math/isa.h"
#include "world/world.h"

namespace isomarch {

struct Glow {
  Affine from_unit;  // maps the cube from -1 to 1, or the unit ball
  bool is_ball = false;
  double radiance = 0;  // an estimate of the mean over the surface within

  // Of its own surface, roughly.
  double area() const;
};

// In the world's coordinates. Of an endless `repeat`, only the copies near `focus` are found, and of any other endless
// shape nothing.
std::vector<Glow> find_glows(Isa isa, const World& world, const dvec3& focus);

// The mean size of a textured emission over a box. The two maps take the cube from -1 to 1 to that box, in the space of
// the node that carries the material and in the world.
ISOMARCH_KERNEL(float mean_emission(const Paint& emission, const Affine& object_from_unit,
                                    const Affine& world_from_unit))

}  // namespace isomarch
