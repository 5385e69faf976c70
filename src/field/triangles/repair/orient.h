// Turning triangles over, so that all of them face out of the solid.
#pragma once

#include "field/triangles/box_tree.h"
#include "field/triangles/repair/edges.h"

namespace isomarch::triangles {

// A *patch* is a set of triangles that are joined by edges along which just two meet. This makes all the triangles of
// each patch face the way that most of its area does. It returns each triangle's patch, as the index of one of them.
std::vector<uint32_t> orient_patches(Surface& surface, const Edges& edges);

struct Shells {
  struct Shell {
    double volume = 0, area = 0;  // the volume's sign is that of the shell as it came
    bool is_cavity = false;
  };
  std::vector<Shell> list;
  std::vector<uint32_t> of_face;  // indices into the list
};

// Turns each shell of a closed surface to face outward, but for a cavity: one that lies wholly within others, and faces
// the other way from them.
Shells orient_shells(Surface& surface, const Edges& edges, const BoxTree& tree);

}  // namespace isomarch::triangles
